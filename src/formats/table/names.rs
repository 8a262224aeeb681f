//! Finding columns by their names in a header.

use super::error::{Error, ErrorKind};
use super::options::{Column, Options};
use super::rows::{Row, trim};
use crate::text::{case, unit};

/// How many of a header's names an error lists.
const LISTED_NAMES: usize = 50;

/// Whether `header` has every name that `options` ask for.
pub fn are_all_in(options: &Options, header: Row) -> bool {
    options.columns.iter().all(|column| is_in(column, header))
}

fn is_in(column: &Column, header: Row) -> bool {
    let has = |name| places_of(name, header).next().is_some();
    match column {
        Column::Place(_) => true,
        Column::Name(name) => has(name),
        Column::Joined(name, parts) => has(name) || parts.iter().all(|part| is_in(part, header)),
    }
}

/// Whether a number that was asked for lies past the end of `row`, and is one of its cells.
pub fn has_a_numbered_name(options: &Options, row: Row) -> bool {
    options.columns.iter().flat_map(Column::parts).any(|column| {
        matches!(column, &Column::Place(place) if place >= row.width()
            && places_of((place + 1).to_string().as_bytes(), row).next().is_some())
    })
}

/// The places of the cells that make up `column`.
pub fn places_for(column: &Column, header: Option<Row>) -> Result<Vec<usize>, Error> {
    match (column, header) {
        (Column::Joined(name, _), Some(row)) if places_of(name, row).next().is_some() => {
            Ok(vec![place_of(&Column::Name(name.clone()), header)?])
        }
        _ => column.parts().iter().map(|part| place_of(part, header)).collect(),
    }
}

/// The error for a `header` that has not.
pub fn unknown(options: &Options, header: Row) -> Error {
    let mut unknown = options.names().filter(|name| places_of(name, header).count() == 0);
    let listed = header.cells().take(LISTED_NAMES).map(|name| format!("'{}'", shown(name)));
    let mut names = listed.collect::<Vec<_>>().join(", ");
    if header.width() > LISTED_NAMES {
        names += " and more";
    }
    ErrorKind::UnknownName { name: shown(unknown.next().unwrap_or_default()), names }
        .at(header.line)
}

fn place_of(column: &Column, header: Option<Row>) -> Result<usize, Error> {
    let (name, header) = match (column, header) {
        (Column::Name(name), Some(header)) => (name.clone(), header),
        // A number past the last column may be a name, such as a year.
        (&Column::Place(place), Some(header)) if place >= header.width() => {
            ((place + 1).to_string().into_bytes(), header)
        }
        (&Column::Place(place), _) => return Ok(place),
        (Column::Name(name) | Column::Joined(name, _), _) => {
            return Err(ErrorKind::NoHeader(shown(name)).at(1));
        }
    };
    let mut places: Vec<usize> = places_of(&name, header).collect();
    if places.iter().any(|&place| trim(header.cell(place)) == trim(&name)) {
        places.retain(|&place| trim(header.cell(place)) == trim(&name));
    }
    match (&places[..], column) {
        (&[place], _) | (&[], &Column::Place(place)) => Ok(place),
        (&[first, second, ..], _) => {
            let (name, first, second) = (shown(&name), first + 1, second + 1);
            Err(ErrorKind::RepeatedName { name, first, second }.at(header.line))
        }
        ([], _) => unreachable!("the header was chosen for having every name"),
    }
}

/// The columns of `header` that are called `name`, whatever their case, spacing and normal form.
fn places_of(name: &[u8], header: Row) -> impl Iterator<Item = usize> {
    let plain = |name: &[u8]| {
        let mut plain = Vec::new();
        let name = unit::composed(trim(name)).unwrap_or_else(|| trim(name).to_vec());
        for word in unit::words(&name) {
            case::push_folded(&name[word], &mut plain);
            plain.push(b' ');
        }
        plain
    };
    let name = plain(name);
    (0..header.width()).filter(move |&place| plain(header.cell(place)) == name)
}

/// The start of a name, for a message.
pub fn shown(name: &[u8]) -> String {
    String::from_utf8_lossy(trim(name)).chars().take(60).collect::<String>().replace('\n', " ")
}
