#![no_main]

// The bytes are the geometry of a layer's one feature.
libfuzzer_sys::fuzz_target!(|geometry: &[u8]| {
    let mut database = rusqlite::Connection::open_in_memory().unwrap();
    let tables = "CREATE TABLE gpkg_contents (table_name);
        CREATE TABLE gpkg_spatial_ref_sys (srs_id, organization, organization_coordsys_id, definition);
        CREATE TABLE gpkg_geometry_columns AS SELECT 'a' AS table_name, 'g' AS column_name, 0 AS srs_id;
        CREATE TABLE a (g);";
    database.execute_batch(tables).unwrap();
    database.execute("INSERT INTO a VALUES (?1)", [geometry]).unwrap();
    proximity_fuzz::read("input.gpkg", &database.serialize(rusqlite::MAIN_DB).unwrap());
});
