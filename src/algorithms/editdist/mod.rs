//! editdist
