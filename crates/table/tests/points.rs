//! Tables of points as people save them.

use implicitize_base::{Control, Result};

fn read(text: &str) -> Result<Vec<Vec<f64>>> {
    let table = implicitize_table::read_points(text, &Control::new())?;
    Ok(table.points.iter().map(|p| p.coords.as_slice()[..table.dimension].to_vec()).collect())
}

#[test]
fn every_layout_gives_the_same_points() {
    for text in [
        "1.5,-2,3\n4,5.25,1234.5\n",
        "1.5 -2 3\n\n  4\t5.25   1.2345e3 # last\n",
        "Scan of 12 May\n\nX (mm);Y (mm);Z (mm)\n1,5;-2;3\n;;\n4;5,25;1.234,5\n",
        "sep=;\n\"1,5\";\"\u{2212}2\";\"3\";\n\"4\";\"5,25\";\"1234,5\";\n",
        "1,5 -2,0 3,0\n4,0 5,25 1234,5\n",
        "name,z,y,x\n\"a, b\",3,-2,1.5\nc,\"1,234.5\",5.25,4\n",
        "//X Y Z R G B\n1.5 -2 3 0 0 255\n4 5.25 1234.5 0 0 255\n",
        "Count,2,\nx,y,z\nmm,mm,mm\n1.5,-2,3\n4,5.25,1234.5\n",
        "2\nwater\nO 1.5 -2 3\nH 4 5.25 1234.5\n",
        "id,east,north,height\n7,1.5,-2,3\n9,4,5.25,1234.5\n",
        "Normals:0,Normals:1,Normals:2,Points:0,Points:1,Points:2\n0,0,1,1.5,-2,3\n0,0,1,4,5.25,1234.5",
    ] {
        assert_eq!(read(text).unwrap(), [[1.5, -2.0, 3.0], [4.0, 5.25, 1234.5]], "{text}");
    }
    assert_eq!(read("t,x,y\n0,1,2\n1,3,4\n").unwrap(), [[1.0, 2.0], [3.0, 4.0]]);
}

#[test]
fn a_faulty_row_is_named_and_never_skipped() {
    for (text, line) in [
        ("1,2,3\n4,5\n6,7,8\n", 2),
        ("1,2\n4,5,6\n6,7\n", 2),
        ("x,y,z\n1,2,abc\n4,5,6\n7,8,9\n", 2),
        ("x,y\nn/a,2\n4,5\n7,8\n", 2),
        ("x,y\n,2\n4,5\n7,8\n", 2),
        ("?,2\n4,5\n7,8\n", 1),
        ("nan nan\n4 5\n7 8\n", 1),
        ("1,2,3\n4,nan,6\n7,8,9\n", 2),
        ("1,2,3\n4,,6\n7,8,9\n", 2),
        ("1,2,3\n4,5,6\n7,8,1e999\n", 3),
        ("1,2,3\n4,(5),6\n7,(8),9\n", 2),
        ("1,5;2\n3.5;4\n", 2),
        ("1.234;2\n1,234;4\n", 2),
    ] {
        assert_eq!(read(text).unwrap_err().location().map(|at| at.line), Some(line), "{text}");
    }
    assert!(read("x,y\n").is_err() && read("").is_err());
}
