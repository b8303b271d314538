#![no_main]

// The length and the checksum are made right, so that the damage reaches the decoder.
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    _ = proximity_codec::unpack(bytes);
    let mut ends =
        bytes.iter().enumerate().skip(7).filter(|(_, byte)| **byte < 0x80).map(|(end, _)| end + 1);
    if let Some((counts, length)) = ends.nth(4).zip(ends.next()) {
        let stream = &bytes[length..bytes.len().saturating_sub(4).max(length)];
        let mut file = [
            &b"\x89PXC"[..],
            &[1 + (bytes[4] % 3 + 2) % 3],
            &bytes[5..counts],
            &[stream.len() as u8 | 0x80, (stream.len() >> 7) as u8],
            stream,
        ]
        .concat();
        file.extend(crc32fast::hash(&file).to_le_bytes());
        if let Ok(model) = proximity_codec::unpack(&file)
            && model.layout().is_some()
        {
            _ = proximity_io::write_model(&model, proximity_io::Format::Gmsh, std::io::sink());
        }
    }
});
