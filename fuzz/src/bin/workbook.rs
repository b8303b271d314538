#![no_main]

use std::io::{Cursor, Write};
use zip::write::SimpleFileOptions;

const KIND: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

// The bytes are the rows of a sheet. They are zipped here, so that the damage passes the checksum.
libfuzzer_sys::fuzz_target!(|rows: &[u8]| {
    let link = |kind, target| {
        format!(
            r#"<Relationships><Relationship Id="a" Type="{KIND}/{kind}" Target="{target}"/></Relationships>"#
        )
    };
    let sheets = format!(
        r#"<workbook xmlns:r="{KIND}"><sheets><sheet name="a" sheetId="1" r:id="a"/></sheets></workbook>"#
    );
    let members = [
        ("_rels/.rels", link("officeDocument", "xl/workbook.xml").into()),
        ("xl/workbook.xml", sheets.into()),
        ("xl/_rels/workbook.xml.rels", link("worksheet", "worksheets/a.xml").into()),
        ("xl/sharedStrings.xml", "<sst><si><t>x</t></si><si><t>y</t></si></sst>".into()),
        (
            "xl/styles.xml",
            r#"<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>"#
                .into(),
        ),
        (
            "xl/worksheets/a.xml",
            [b"<worksheet><sheetData>", rows, b"</sheetData></worksheet>"].concat(),
        ),
    ];
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in members {
        let options =
            SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
        writer.start_file(name, options).unwrap();
        writer.write_all(&content).unwrap();
    }
    proximity_fuzz::read("input.xlsx", &writer.finish().unwrap().into_inner());
});
