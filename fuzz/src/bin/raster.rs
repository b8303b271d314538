#![no_main]

use proximity_formats::{Raster, ReadOptions};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(raster) = Raster::from_bytes(bytes, "input", &ReadOptions::default()) {
        let [columns, rows] = raster.size();
        assert_eq!(raster.cell([columns, rows - 1]), None);
        for cell in [[0, 0], [columns / 2, rows / 2], [columns - 1, rows - 1]] {
            assert!(raster.cell(cell).is_none_or(f64::is_finite));
            assert!(raster.place(cell.map(|it| it as f64 + 0.5)).iter().all(|c| c.is_finite()));
        }
    }
});
