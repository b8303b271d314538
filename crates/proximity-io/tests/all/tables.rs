use super::*;

#[test]
fn a_header_is_matched_to_the_cells() {
    for delimiter in [" ", ",", "\t"] {
        let rows = "1.5 2.5 3.5\n# a remark\n4.5 6.5 5.5\n".replace("5 ", &format!("5{delimiter}"));
        for header in [
            "# x y z",
            "#x y z",
            "% x y z",
            "// x y z",
            "//X,Y,Z",
            "# x, y, z",
            "#\tx\ty\tz",
            "# made in 2020 by 3 of us\n# columns: x y z",
            "x (m) y (m) z (m a.s.l.)",
            "Easting [m]  Northing [m]  Elevation [m]",
        ] {
            assert_table(&format!("{header}\n{rows}"), "", "1.5 2.5 3.5, 4.5 6.5 5.5");
        }
    }
    assert_table("# x y z\n0 5 7\n1 6 8\n2 4 9\n", "", "0 5 7, 1 6 8, 2 4 9");
    assert_table("# x y\n1 5 7\n2 6 8\n", "", "5 7, 6 8");
    assert_table("#,x,y\n1,5,7\n#2,6,8\n", "", "5 7, 6 8");
    assert_table("site name  x  y\nA  1  2\n", "", "1 2");
    assert_table("id code x y remark\nA k 1 2\n", "", "1 2");
    for text in
        ["site name x y z\nA 1 2 3\n", "site name x y n\nA 1 2 3\n", "x coord y coord\n1 2\n"]
    {
        assert_refused("t.txt", text, 2, "cannot be matched");
    }
}

#[test]
fn a_short_row_is_refused_if_it_lacks_a_column_in_use() {
    for text in [
        "id,code,x,y,z\nA,k,1,2,3\nB,4,5,6\n",
        "id,code,x,y,n\nA,k,1,2,3\nB,4,5,6\n",
        "x y z\n1 2 3\n4 5\n",
        "a   x   y   n\n7   1   2   3\n    4   5   6\n",
    ] {
        assert_refused("t.csv", text, 3, "the row has");
    }
    assert_table("x,y,z,note\n1,2,3,fine\n4,5,6\n", "", "1 2 3, 4 5 6");
    assert_table("a   x   y   n\n7   1   2   3\n8   4   5\n", "", "1 2, 4 5");
    assert_table("id,x,y,z\n1,1,2\n2,4,5\n", "", "1 2, 4 5");
}

#[test]
fn a_stray_quote_swallows_no_row() {
    for last in ["by the \"Oak\"", "pipe 5\"", "plain"] {
        let text = format!("place\tx\ty\n\"Ford\t1\t2\nMill\t3\t4\n{last}\t5\t6\n");
        assert_table(&text, "", "1 2, 3 4, 5 6");
        assert_says(read("t.tsv", &text).notices(), "line 2");
    }
    let last_column = read("t.csv", "x,y,note\n1,2,\"see\n3,4,too\"\n");
    assert_eq!(positions(&last_column), "1 2");
    assert_says(last_column.notices(), "line 2");
    assert!(read("t.csv", "note,x,y\n\"a,b\nc,d,e\",1,2\n").notices().is_empty());
}

#[test]
fn hemispheres_and_sexagesimal_degrees_are_applied() {
    for (latitude, longitude) in [
        ("\"41°22'30\"\"S\"", "4°7'30\"E"),
        ("S 41 22.5", "E 4 7.5"),
        ("-41:22:30", "4:07:30"),
        ("41d22m30sS", "4d7.5m"),
        ("41.375s", "004.125E"),
        ("41° 22′ 30″ South", "4.125°"),
    ] {
        assert_table(&format!("lat,lon\n{latitude},{longitude}\n"), "", "4.125 -41.375");
    }
    assert_table("1.5N,2.5W\n", "", "-2.5 1.5");
    assert_table("lat,lat_dir,lon,lon_dir\n1,S,2,E\n3,n,4,W\n", "", "2 -1, -4 3");
    assert_table("lat,lon,NS\n1,2,S\n-3,4,S\n", "", "2 -1, 4 -3");
    assert_table("1,S,2,W\n", "x=3 y=1", "-2 -1");
    assert_table("easting,northing,hemisphere\n5,9,S\n", "", "5 9");
    assert_table("lon,lat,aspect\n5,9,S\n", "", "5 9");
    for (text, cause) in [
        ("lat,lon\n1,2\n4E,5N\n", "is a latitude"),
        ("lat,lon\n1,2\n41°75'N,5\n", "not a number"),
        ("lat,lat_dir,lon\n1,S,2\n1,Q,2\n", "not the hemisphere"),
        ("lat,lat_dir,lon\n1,S,2\n-1,N,2\n", "contradicts"),
    ] {
        assert_refused("t.csv", text, 3, cause);
    }
}

#[test]
fn what_cannot_be_degrees_is_named() {
    let text = "lat;lon\n5;13\n-5.612.345;132\n";
    assert_says(read("t.csv", text).notices(), "-5612345 on line 3 cannot be a latitude");
}

#[test]
fn units_row_names_and_thousands() {
    let units = read("t.csv", "name,latitude,longitude\n,degrees_north,degrees_east\nA,1,2\n");
    assert_eq!(positions(&units), "2 1");
    assert_says(units.notices(), "units on line 2");
    assert_refused("t.csv", "x,y\nfoo,bar\n1,2\n", 2, "not a number");

    let from_r = graph("t.txt", "\"x\" \"y\" \"zinc\"\n\"a\" 1 2 9\n\"b\" 3 4 8\n");
    assert_eq!(entries(&written(&from_r, DELAUNAY, Format::Gal).0), "a b");
    assert_table("x y\n1 5 6\n2 7 8\n", "", "5 6, 7 8");
    assert_refused("t.txt", "x y\n1.5 5 6\n2.5 7 8\n", 2, "3 cells");

    assert_table("x,y,z\n1.5,2,\"1,036\"\n", "", "1.5 2 1036");
    assert_table("x;y;z\n1,5;2;1.036\n", "", "1.5 2 1036");
    assert_refused("t.csv", "x,y,z\n1,2,\"1,036\"\n", 2, "ambiguous");
}

#[test]
fn a_title_is_no_header() {
    for title in ["# x vs y", "# lat / lon", "# x and y\n# made today", "Sites by x y"] {
        for rows in ["1.5,2.5,1\n4.5,6.5,7\n", "1.5 2.5 1\n4.5 6.5 7\n"] {
            assert_table(&format!("{title}\n{rows}"), "", "1.5 2.5 1, 4.5 6.5 7");
        }
    }
    for title in ["# Well data", "# plot 7", "Test site"] {
        assert_table(&format!("{title}\n0 0\n1 5\n2 3\n"), "", "0 0, 1 5, 2 3");
    }
}

#[test]
fn cells_that_could_be_out_of_step_are_not_guessed() {
    assert_refused("t.txt", "Station ID x y z\n101 5.5 2.5 3.5\n", 2, "cannot be matched");
    assert_refused("t.csv", "id,code,x,y,v\n1,7,1.5,2.5,3.5\n2,4.5,5.5,6.5\n", 3, "4 cells");
    assert_refused("t.csv", "id,x,y,z\n1,1.5,2.5,1,036\n2,3.5,4.5,2,150\n", 2, "5 cells");
    assert_table("#,x,y,note\n1,5,6\n4,7,8\n", "", "5 6, 7 8");
    assert_table("x,y,note,k\n1,2,\"Oak, ash\n3,4,tall\",z\n", "", "1 2");
    assert_table("n\tloc\tx\ty\tr\n1\t\"Up\t5\t6\tOak\"\n2\tk\t7\t8\tk\n", "", "5 6, 7 8");
    assert_table("lat,lon,a,b\n1,2,S,W\n3,4,S,\n", "", "-2 -1, 4 -3");
    assert_table("lat,NS,lon,k\n1,S,2,a\n3,N,4,b\n4,,6,Total\n", "", "2 -1, 4 3");
    assert_table("lat,lon\n\"41°22'30\"S\",4 deg 7' 30\" E\n", "", "4.125 -41.375");
    assert_table("x,y\n-,-\n1,2\n", "", "1 2");
}
