//! A bare array of points.

use super::nested::Nested;
use super::text::convert;
use crate::Error;
use crate::NoticeKind::Skipped;
use crate::document::{Numbering, Row};
use crate::error::Result;
use crate::read::Reader;
use crate::read::shapes::Part;
use crate::read::solid::Solid;

pub(super) fn read(reader: &mut Reader<'_>, text: &str) -> Result<()> {
    #[derive(serde::Deserialize)]
    #[serde(try_from = "Nested")]
    struct Site {
        part: Part,
        has_measure: bool,
    }

    impl TryFrom<Nested> for Site {
        type Error = Error;
        fn try_from(nested: Nested) -> Result<Self> {
            Ok(Self { part: Part::point(nested.position()?), has_measure: nested.has_measures() })
        }
    }

    let (document, mut solid, mut rows) = (&mut reader.document, Solid::default(), Vec::new());
    for site in serde_json::from_str::<Vec<Site>>(text).map_err(|error| convert(&error, text))? {
        if site.has_measure {
            document.note_extra("fourth coordinates");
        }
        let Part::Point(Some([x, y, z])) = site.part else {
            rows.push(Row::default());
            continue;
        };
        rows.push(Row { id: None, vertex: Some(solid.points.len()) });
        solid.add_vertex([x, y], z);
    }
    if rows.len() > solid.points.len() {
        let skipped = rows.len() - solid.points.len();
        document.notices.extend(Skipped.of_any("skipped {} with no coordinates", skipped, "point"));
        (document.rows, document.numbering) = (rows, Numbering::Rows);
    }
    document.model = solid.into_model()?;
    Ok(())
}
