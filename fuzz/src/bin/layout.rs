#![no_main]

use proximity_io::proximity_model::{Layout, Model, Property, Table};
use proximity_io::{Format, write_model};

// A packed file may hold any bytes as the layout of its model.
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut model = Model::new(vec![[0.0, 0.0], [1.0, 0.0], [0.0, 1.5]]);
    model.set_faces([[0, 1, 2]].into_iter().collect()).unwrap();
    model.set_table(Property::Height, Table::column(vec![1.0; 3])).unwrap();
    model.set_table(Property::FaceAttributes, Table::column(vec![2.0])).unwrap();
    model.set_layout(Some(Layout::new(bytes.to_vec(), vec![0, 1], false))).unwrap();
    _ = write_model(&model, Format::Sms, std::io::sink());
});
