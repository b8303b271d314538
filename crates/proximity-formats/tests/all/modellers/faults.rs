//! Each fault gets its line and its cause.

use super::{generate, read};
use fastrand::Rng;
use proximity_formats::Format::{self, Adcirc, Gmsh, Sms};

const GRID: &str = "t\n1 3\n1 0 0 0\n2 1 0 0\n3 0 1 0\n1 3 1 2 3\n0\n0\n1\n2\n1 24\n1 2 1 1 1\n";
const SMS: &str =
    "MESH2D\nE3T 1 1 2 3 1\nE3T 2 3 2 1 1\nND 1 0 0 0\nND 2 1 0 0\nND 3 0 1 0\nNS 1 -2\n";
const GMSH: &str = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n3\n1 0 0 0\n2 1 0 0\n3 0 1 0\n$EndNodes\n$Elements\n1\n1 2 0 1 2 3\n$EndElements\n";

#[test]
fn faults_are_named_at_their_lines() {
    let faults: [(Format, &str, &str, usize, &str); 22] = [
        (Adcirc, "1 3\n1 0", "1 4000000000\n1 0", 2, "4000000000 nodes cannot fit"),
        (Adcirc, "1 3\n1 0", "1 2\n1 0", 5, "3 or 4 nodes, not 0"),
        (Adcirc, "3 0 1 0", "2 0 1 0", 5, "the id 2 is repeated: the node on line 4"),
        (Adcirc, "3 1 2 3", "3 1 2 4", 6, "node 4 is missing"),
        (Adcirc, "2 1 0 0", "2 1 0", 4, "expected a number for the depth"),
        (Adcirc, "2 1 0 0", "2 nan 0 0", 4, "out of range"),
        (Adcirc, "1 2 1 1 1", "1 9 1 1 1", 12, "node 9 is missing"),
        (Adcirc, "1 2 1 1 1", "1 2 1", 12, "a coefficient of a weir"),
        (Sms, "E3T 2 3", "E3T 1 3", 3, "the id 1 is repeated: the element on line 2"),
        (Sms, "ND 3 0 1 0\n", "", 2, "node 3 is missing"),
        (Sms, "1 -2", "1 2", 7, "within a node string"),
        (Sms, "ND 2 1 0 0", "ND 2 1,5 0 0", 5, "expected a number for x"),
        (Sms, "MESH2D", "MESH2D\nNUM_MATERIALS_PER_ELEM 99999999", 2, "limit of 64"),
        (Gmsh, "2.2 0 8", "2.2 1 8\n\x01\0\0\0", 2, "binary"),
        (Gmsh, "2.2 0 8", "4 0 8", 2, "version 4.0"),
        (Gmsh, "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes", "$NOD", 1, "version 1.0"),
        (Gmsh, "$Nodes\n3", "$Nodes\n4", 9, "section ends after 3 of the 4 nodes"),
        (Gmsh, "$Nodes\n3", "$Nodes\n2", 8, "expected $EndNodes"),
        (Gmsh, "$Nodes\n3", "$Nodes\n999", 5, "cannot fit"),
        (Gmsh, "2 0 1 2 3", "2 0 1 2 3 1", 12, "is more than an element of this type has"),
        (Gmsh, "2 0 1 2 3", "2 0 1 2 0", 12, "node 0 is missing"),
        (Gmsh, "$EndElements\n", "$EndElements\n$Periodic\n1\n", 15, "ends where \"$EndPeriodic\""),
    ];
    for (format, good, bad, line, cause) in faults {
        let text = match format {
            Adcirc => GRID,
            Sms => SMS,
            _ => GMSH,
        };
        assert!(read(text, format).is_ok() && text.contains(good), "{good}");
        let error = read(text.replacen(good, bad, 1), format).map(drop).expect_err(bad);
        assert!(error.line() == Some(line) && error.to_string().contains(cause), "{bad}: {error}");
    }
}

/// Where what is left is a whole file, the reader says what it lacks.
#[test]
fn a_file_that_is_cut_after_any_line_does_not_pass_in_silence() {
    for seed in 0..60 {
        let format = [Adcirc, Gmsh][seed as usize % 2];
        let (bytes, truth) = generate::file(&mut Rng::with_seed(seed), format);
        let text = String::from_utf8_lossy(&bytes).replace("\r\n", "\n").replace('\r', "\n");
        for (end, _) in text.trim_end().match_indices('\n') {
            let Ok(document) = read(&text[..=end], format) else { continue };
            // Gmsh's sections may repeat, so nothing shows that one more was to come.
            let ends_a_section =
                text[..end].ends_with("$EndElements") || text[..end].ends_with("$EndNotes");
            assert!(
                ends_a_section || document.notices().iter().any(|it| it.contains("no ")),
                "{}",
                &text[..end]
            );
            assert_eq!(document.model().points(), truth.points());
        }
    }
}
