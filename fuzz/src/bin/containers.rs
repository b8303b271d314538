#![no_main]

// The seeds are a `.gz` and an archive.
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| proximity_fuzz::read("input", bytes));
