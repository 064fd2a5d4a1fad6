//! Any file can be given to a CAL program as data.

#[path = "subject/data.rs"]
mod subject;

use rubout_cases::seeded::{bytes, holds};

#[test]
fn any_file_can_be_read() {
    holds(bytes(), |noise| subject::reads(&noise));
    holds("[\\x00-\\x03]([-0-9.,;\"$%( )EQ\t]{0,12}\r?\n){0,9}", |table| {
        subject::reads(table.as_bytes())
    });
}
