//! A GeoPackage of one layer, from the GeoJSON that this crate writes.

use crate::crs::System;
use crate::error::Result;
use crate::{Error, ErrorKind};
use rusqlite::types::Value as Cell;
use rusqlite::{Connection, MAIN_DB, params, params_from_iter};
use serde::Deserialize;
use serde_json::Value;
use std::io::{self, Write};

/// The tables that every GeoPackage has, in version 1.3 of the standard.
const TABLES: &str = "
    PRAGMA application_id = 1196444487;
    PRAGMA user_version = 10300;
    BEGIN;
    CREATE TABLE gpkg_spatial_ref_sys (srs_name TEXT NOT NULL, srs_id INTEGER PRIMARY KEY, organization TEXT NOT NULL,
        organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);
    CREATE TABLE gpkg_contents (table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE,
        description TEXT DEFAULT '', last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
        min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE, srs_id INTEGER REFERENCES gpkg_spatial_ref_sys(srs_id));
    CREATE TABLE gpkg_geometry_columns (table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents(table_name),
        column_name TEXT NOT NULL, geometry_type_name TEXT NOT NULL,
        srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys(srs_id), z TINYINT NOT NULL, m TINYINT NOT NULL,
        PRIMARY KEY (table_name, column_name));
    INSERT INTO gpkg_spatial_ref_sys VALUES ('Undefined Cartesian', -1, 'NONE', -1, 'undefined', NULL),
        ('Undefined geographic', 0, 'NONE', 0, 'undefined', NULL);
";

/// The kinds of geometry, in the order of their codes from 1. The last three have parts of the first three.
const KINDS: [&str; 6] =
    ["Point", "LineString", "Polygon", "MultiPoint", "MultiLineString", "MultiPolygon"];
/// The number of a system that has no code.
const OWN_SYSTEM: i32 = 100_000;

/// Takes the GeoJSON of [`write_features`](super::write_features), and makes a GeoPackage of it.
#[doc(hidden)]
#[derive(Debug, Default)]
pub struct GeoPackage {
    /// What has come since the last end of a line.
    line: Vec<u8>,
    system: Option<System>,
    /// Each property's name, and the widest kind of value that it has had.
    columns: Vec<(String, Kind)>,
    /// Each feature's geometry as well-known binary, and its cells.
    rows: Vec<(Vec<u8>, Vec<Cell>)>,
    bounds: Option<[[f64; 2]; 2]>,
    /// Which kinds of geometry there are, and whether any is flat and whether any has heights.
    kinds: [bool; KINDS.len()],
    dimensions: [bool; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Null,
    Boolean,
    Integer,
    Real,
    Text,
}

#[derive(Deserialize)]
struct Feature {
    #[serde(deserialize_with = "in_order")]
    properties: Vec<(String, Value)>,
    geometry: Geometry,
}

#[derive(Deserialize)]
struct Geometry {
    r#type: String,
    coordinates: Box<serde_json::value::RawValue>,
}

fn in_order<'de, D: serde::Deserializer<'de>>(
    object: D,
) -> std::result::Result<Vec<(String, Value)>, D::Error> {
    struct Members;
    impl<'de> serde::de::Visitor<'de> for Members {
        type Value = Vec<(String, Box<serde_json::value::RawValue>)>;

        fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            f.write_str("an object")
        }

        fn visit_map<A: serde::de::MapAccess<'de>>(
            self,
            mut map: A,
        ) -> std::result::Result<Self::Value, A::Error> {
            std::iter::from_fn(|| map.next_entry().transpose()).collect()
        }
    }
    let members = object.deserialize_map(Members)?.into_iter();
    members
        .map(|(name, text)| Ok((name, exactly(text.get()).map_err(serde::de::Error::custom)?)))
        .collect()
}

/// A JSON value, but each number in it or in its lists is read to the last bit.
fn exactly(text: &str) -> serde_json::Result<Value> {
    if text.starts_with('[') {
        let items: Vec<&serde_json::value::RawValue> = serde_json::from_str(text)?;
        return items.into_iter().map(|item| exactly(item.get())).collect();
    }
    let number = text
        .parse::<i64>()
        .ok()
        .filter(|_| text != "-0")
        .map(Value::from)
        .or_else(|| text.parse::<f64>().ok().map(Value::from));
    number.map_or_else(|| serde_json::from_str(text), Ok)
}

impl Write for GeoPackage {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        for part in bytes.split_inclusive(|&byte| byte == b'\n') {
            self.line.extend_from_slice(part);
            if part.ends_with(b"\n") {
                let line = std::mem::take(&mut self.line);
                self.take(line.trim_ascii_end())?;
            }
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl GeoPackage {
    fn take(&mut self, line: &[u8]) -> serde_json::Result<()> {
        if line.ends_with(b"[") {
            let collection: Value = serde_json::from_slice(&[line, b"]}"].concat())?;
            self.system = collection.get("crs").and_then(|crs| System::of(&crs.to_string()));
            return Ok(());
        } else if line == b"]}" {
            return Ok(());
        }
        let Feature { properties, geometry } =
            serde_json::from_slice(line.strip_suffix(b",").unwrap_or(line))?;
        let mut cells = vec![Cell::Null; self.columns.len()];
        for (name, value) in properties {
            let (kind, cell) = match value {
                Value::Null => (Kind::Null, Cell::Null),
                Value::Bool(flag) => (Kind::Boolean, flag.into()),
                // Lengths are real numbers, even where each is whole.
                Value::Number(it) if it.is_i64() && !name.ends_with("length") => {
                    (Kind::Integer, it.as_i64().into())
                }
                Value::Number(it) => (Kind::Real, it.as_f64().into()),
                Value::String(text) => (Kind::Text, text.into()),
                other => (Kind::Text, other.to_string().into()),
            };
            let column = self.columns.iter().position(|it| it.0 == name).unwrap_or_else(|| {
                self.columns.push((name, kind));
                cells.push(Cell::Null);
                cells.len() - 1
            });
            (self.columns[column].1, cells[column]) = (self.columns[column].1.max(kind), cell);
        }
        let kind = KINDS.iter().position(|&it| it == geometry.r#type).expect("this crate wrote it");
        let (coordinates, mut binary) = (exactly(geometry.coordinates.get())?, Vec::new());
        let has_heights = positions(&coordinates).iter().all(|position| position.len() > 2);
        self.append(&mut binary, kind, &coordinates, has_heights);
        (self.kinds[kind], self.dimensions[usize::from(has_heights)]) = (true, true);
        self.rows.push((binary, cells));
        Ok(())
    }

    /// Appends a geometry as well-known binary.
    fn append(
        &mut self,
        binary: &mut Vec<u8>,
        kind: usize,
        coordinates: &Value,
        has_heights: bool,
    ) {
        binary.push(1);
        binary.extend((kind as u32 + 1 + 1000 * u32::from(has_heights)).to_le_bytes());
        if kind < 3 {
            return self.append_lists(binary, kind, coordinates, has_heights);
        }
        binary.extend((items(coordinates).len() as u32).to_le_bytes());
        items(coordinates).iter().for_each(|part| self.append(binary, kind - 3, part, has_heights));
    }

    fn append_lists(
        &mut self,
        binary: &mut Vec<u8>,
        depth: usize,
        list: &Value,
        has_heights: bool,
    ) {
        if depth > 0 {
            binary.extend((items(list).len() as u32).to_le_bytes());
            return items(list)
                .iter()
                .for_each(|item| self.append_lists(binary, depth - 1, item, has_heights));
        }
        let position @ [x, y, _] = [0, 1, 2].map(|axis| list[axis].as_f64().unwrap_or(f64::NAN));
        binary
            .extend(position[..2 + usize::from(has_heights)].iter().flat_map(|c| c.to_le_bytes()));
        let [min, max] = self.bounds.unwrap_or([[x, y]; 2]);
        self.bounds = Some([[min[0].min(x), min[1].min(y)], [max[0].max(x), max[1].max(y)]]);
    }

    /// Writes the file, with its one layer under a name.
    ///
    /// # Errors
    /// If writing fails.
    pub fn finish(self, layer: &str, mut output: impl Write) -> Result<()> {
        let failed = |error: rusqlite::Error| -> Error {
            ErrorKind::Io
                .error("the GeoPackage cannot be made: {}", [crate::message::Item::text(error)])
        };
        // The standard and SQLite keep these names for themselves.
        let is_reserved =
            ["gpkg", "sqlite_"].iter().any(|start| layer.to_lowercase().starts_with(start));
        let layer = if is_reserved || layer.is_empty() {
            format!("layer_{layer}")
        } else {
            layer.to_owned()
        };
        let mut database = self.into_database(&layer).map_err(failed)?;
        Ok(output.write_all(&database.serialize(MAIN_DB).map_err(failed)?)?)
    }

    fn into_database(self, layer: &str) -> rusqlite::Result<Connection> {
        let database = Connection::open_in_memory()?;
        database.execute_batch(TABLES)?;
        let add = |system: &System| {
            let (id, organization) =
                system.epsg_code().map_or((OWN_SYSTEM, "NONE"), |code| (code, "EPSG"));
            let row =
                params![system.to_string(), id, organization, system.text().unwrap_or("undefined")];
            database
                .execute(
                    "INSERT OR IGNORE INTO gpkg_spatial_ref_sys VALUES (?1, ?2, ?3, ?2, ?4, NULL)",
                    row,
                )
                .map(|_| id)
        };
        // GeoJSON that names no system is in WGS 84, if it can be.
        let (degrees, fits) = (
            add(&System::named("EPSG:4326"))?,
            self.bounds.iter().flatten().all(|&it| proximity_globe::could_be_degrees(it)),
        );
        let system = self.system.as_ref().map_or(Ok(if fits { degrees } else { -1 }), add)?;

        let quoted = |name: &str| format!("\"{}\"", name.replace('"', "\"\""));
        let kinds = Vec::from_iter((0..KINDS.len()).filter(|&kind| self.kinds[kind]));
        let kind =
            if let [only] = kinds[..] { KINDS[only].to_uppercase() } else { "GEOMETRY".into() };
        let column = |(name, kind): &(String, Kind)| {
            format!(
                ", {} {}",
                quoted(name),
                ["TEXT", "BOOLEAN", "INTEGER", "REAL", "TEXT"][*kind as usize]
            )
        };
        let (table, columns) = (quoted(layer), String::from_iter(self.columns.iter().map(column)));
        database.execute_batch(&format!("CREATE TABLE {table} (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom {kind}{columns})"))?;
        // The date is fixed, so that the same result is the same file.
        let [min, max] =
            [0, 1].map(|corner| [0, 1].map(|axis| self.bounds.map(|it| it[corner][axis])));
        let contents = "INSERT INTO gpkg_contents VALUES (?1, 'features', ?1, '', '2000-01-01T00:00:00.000Z', ?2, ?3, ?4, ?5, ?6)";
        database.execute(contents, params![layer, min[0], min[1], max[0], max[1], system])?;
        let heights = u8::from(self.dimensions[1]) * (1 + u8::from(self.dimensions[0]));
        database.execute(
            "INSERT INTO gpkg_geometry_columns VALUES (?1, 'geom', ?2, ?3, ?4, 0)",
            params![layer, kind, system, heights],
        )?;

        let mut insert = database.prepare(&format!(
            "INSERT INTO {table} VALUES (NULL, ?{})",
            ", ?".repeat(self.columns.len())
        ))?;
        for (count, (binary, mut cells)) in self.rows.into_iter().enumerate() {
            cdt_core::progress::step("writing", count, None);
            cells.resize(self.columns.len(), Cell::Null);
            // The header says: version 1, little-endian, and no envelope.
            let geometry = [&b"GP\0\x01"[..], &system.to_le_bytes(), &binary].concat();
            insert.execute(params_from_iter([geometry.into()].into_iter().chain(cells)))?;
        }
        drop(insert);
        database.execute_batch("COMMIT").map(|()| database)
    }
}

fn items(list: &Value) -> &[Value] {
    list.as_array().map_or(&[], Vec::as_slice)
}

/// The innermost lists.
fn positions(list: &Value) -> Vec<&[Value]> {
    match items(list) {
        all @ [Value::Array(_), ..] => all.iter().flat_map(positions).collect(),
        position => vec![position],
    }
}
