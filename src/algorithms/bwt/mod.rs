//! bwt
