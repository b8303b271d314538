use super::*;

#[test]
fn a_column_of_well_known_text_is_the_geometry() {
    assert_table("shape,a,b\n\"POINT (1 2)\",7,70\nPOINT(3 4),9,30\n", "", "1 2, 3 4");
    assert_table("a;geom\n7;\n8;POINT Z (1 2 3)\n", "", "1 2 3");
    assert_table("POINT (1 2)\t5\nPOINT (3 4)\t6\n", "z=2", "1 2 5, 3 4 6");
    let lines = read("t.csv", "n,WKT\n1,\"LINESTRING (0 0, 1 0)\"\n2,\"LINESTRING (1 0, 1 5)\"\n");
    assert_eq!(lines.model().edges(), [[0, 1], [1, 2]]);
    let sites = graph("t.csv", "id,g\nA,POINT (0 0)\nB,\nC,POINT (0 0)\nD,POINT (1 0)\n");
    assert_eq!(written(&sites, DELAUNAY, Format::Edges).0, "0 3\n");
    assert_eq!(entries(&written(&sites, DELAUNAY, Format::Gal).0), "A B C D");
    assert_refused("t.csv", "g\nPOINT (0 0)\nPOINT (1)\n", 3, "bad POINT");
}

#[test]
fn names_are_known_in_any_case_and_order() {
    for header in [
        "FID,POINT_Y,POINT_X,area",
        "n,decimalLatitude,decimalLongitude,count",
        "fid,YCOORD,XCOORD,max",
        "k,coord_y,coord_x,may",
        "k,Lat_DD,Long_DD,k2",
        "k,UTM_N,UTM_E,zone",
        "k,Northing (m),Easting (m),zone",
    ] {
        assert_table(&format!("{header}\n1,2,3,4\n2,6,5,8\n"), "", "3 2, 5 6");
    }
    assert_refused(
        "t.csv",
        "start_x,start_y,end_x,end_y\n1,2,3,4\n",
        1,
        "start_x/start_y or end_x",
    );
    assert_refused("t.csv", "a,b,max,may\n1,2,3,4\n", 1, "\"a\", \"b\", \"max\", \"may\"");
}

#[test]
fn a_guess_that_the_table_speaks_against_is_refused() {
    for (text, cause) in [
        ("id,value\n7,20.5\n3,31.5\n9,12.5\n", "\"id\" is named like an id"),
        ("Station No,e,n\n9,500,200\n2,540,200\n3,550,230\n", "named like an id"),
        ("year,e,n\n2020,5,2\n2020,7,3\n2020,6,9\n", "\"year\" never varies"),
        ("a,b\n1.5,10\n0.5,20\n2.5,30\n", "\"b\" counts upwards"),
        ("a,b\n3,1\n8,0\n9,7\n15,2\n40,6\n", "\"a\" counts upwards"),
    ] {
        for words in [cause, "the header has", "--x and --y"] {
            assert_refused("t.csv", text, 1, words);
        }
    }
    assert_table("id,value\n1,20\n2,31\n3,12\n", "x=id y=value", "1 20, 2 31, 3 12");
    assert_table("0 0\n1 0\n2 0\n", "", "0 0, 1 0, 2 0");
    assert_says(read("t.csv", "u,v\n0,0\n4,1\n2,3\n").notices(), "took columns 1 and 2");
}

#[test]
fn heights_are_found_by_name_place_or_choice() {
    for name in ["height", "ELEV", "Depth (m)", "depth_m", "Altitude"] {
        assert_table(&format!("x,y,count,{name}\n1,2,7,3\n"), "", "1 2 3");
    }
    assert_table("POINT_X,POINT_Y,n,POINT_Z\n1,2,7,3\n", "", "1 2 3");
    assert_table("x,y,depth,z\n1,2,7,3\n", "", "1 2 3");
    assert_table("x,y,tree height\n1,2,3\n", "", "1 2");
    for choices in ["", "x=1 y=2"] {
        assert_table("0 0 10 255 0 0\n4 1 11 0 255 0\n", choices, "0 0 10, 4 1 11");
        assert_table("x,y,z\n1,2,3\n", choices, "1 2 3");
        assert_table("1 2 3\n", choices, "1 2 3");
    }
    assert_table("9 1 2\n", "x=2 y=3", "1 2");
    for choices in ["z=top", "z=4"] {
        assert_table("x,y,z,top\n1,2,3,4\n", choices, "1 2 4");
    }
    let node = try_read("t.node", "1 2 2 0\n1 5 6 7 8\n", "z=2").unwrap();
    assert_eq!(positions(&node), "5 6 8");
    assert_eq!(node.model().table(Property::VertexAttributes).unwrap().values(), [7.0]);
    for (name, text, choice) in [
        ("t.csv", "x,y\n1,2\n", "z=top"),
        ("t.csv", "x,y\n1,2\n", "z=x"),
        ("t.node", "1 2 1 0\n1 5 6 7\n", "z=2"),
        ("t.obj", "v 1 2 3\n", "z=1"),
    ] {
        assert!(try_read(name, text, choice).is_err(), "{name} {choice}");
    }
}

#[test]
fn names_that_may_be_no_place_are_said_or_refused() {
    assert_says(read("t.csv", "E,N,acc_x,acc_y\n1,2,3,4\n").notices(), "took acc_x/acc_y");
    assert_table("acc_x,acc_y,pos_x,pos_y\n1,2,3,4\n", "", "3 4");
    assert_table("id,Lat_N,Long_E\nA,1,2\n", "", "2 1");
    assert_refused("t.csv", "lat_deg,lat_min,lon_deg,lon_min\n1,2,3,4\n", 1, "lat_min");
    assert_refused("t.csv", "POINT_Y,POINT_X\noops,1\n2,3\n", 2, "not a number");
    assert_refused("t.csv", "n,g\n1,oops\n2,POINT (0 0)\n", 2, "expected a geometry");
    assert_refused("t.csv", "GEOID,v\n7,1.5\n3,2.5\n", 1, "like an id");
    assert_refused("t.csv", "1 5.5 2.5 9 3 4\n2 6.5 4.5 9 2 5\n3 7.5 1.5 9 1 6\n", 1, "--x");
    assert_table("0,0,\n4,1,3\n", "", "0 0 NaN, 4 1 3");
    let late = format!("x,y,elev\n{}1,2,3\n", "0,0,\n".repeat(300));
    assert!(positions(&read("t.csv", late)).ends_with("NaN, 1 2 3"));
}
