//! Tables of any width, real or complex, and how they are told from equations.

use implicitize_base::{Control, Result};
use implicitize_table::{Entries, Table, Wanted, looks_like_table};
use num_complex::Complex64;

fn read(text: &str, wanted: Wanted<'_>, entries: Entries) -> Result<Table> {
    Table::read(text, wanted, entries, &Control::new())
}

fn real_parts(table: &Table) -> Vec<f64> {
    table.values.iter().map(|value| value.re).collect()
}

#[test]
fn every_layout_gives_the_same_rows_to_every_caller() {
    let names = ["x", "y"].map(String::from);
    for text in [
        "1 2.5\n\n-3   4 # last\n",
        "1 2.5 % first\n-3 4#last\n",
        "1, 2.5,\n-3,4",
        "1|2.5\n-3|4",
        "My points\nx;y\n1;2,5\n\u{2212}3;4\n",
        "1\t2,5\n-3\t4",
        "\"label\",\"x\",\"y\"\n\"a\",1,2.5\n\"b\",-3,4",
        "name,x [mm],y [mm]\nP[1],1,2.5\nP[2],-3,4",
        "(1,2.5)\n(-3,4)",
        "x,y\n(1,2.5)\n(-3,4)",
        "(1 2.5)\n(-3 4)",
        "A(1; 2,5)\nB(-3; 4)",
        "[[1, 2.5],\n [-3, 4]]",
        "[[ 1.   2.5]\n [-3.   4. ]]",
        "(1,2.5), (-3,4)",
        "points = {{1, 2.5}, {-3, 4}};",
    ] {
        for wanted in [Wanted::Coordinates, Wanted::All, Wanted::Named(&names)] {
            let table = read(text, wanted, Entries::Real).unwrap();
            assert_eq!(real_parts(&table), [1.0, 2.5, -3.0, 4.0], "{text}");
        }
        assert!(looks_like_table(text) || text.contains("P[1]"), "{text}");
    }
}

#[test]
fn a_header_reorders_and_names_the_columns() {
    let names = ["x", "y"].map(String::from);
    let table = read("w;y;x\n0;2;1\n", Wanted::Named(&names), Entries::Real).unwrap();
    assert_eq!(real_parts(&table), [1.0, 2.0]);
    let text = ",mass (kg),p,q 1,r\n0,5,6,7,8\n1,5,6,7,9\n2,5,6,7,0\n";
    let table = read(text, Wanted::All, Entries::Real).unwrap();
    assert_eq!(table.names.unwrap(), ["mass", "p", "q_1", "r"]);
    let table = read("# three nice points\n1 2 3\n", Wanted::All, Entries::Real).unwrap();
    assert_eq!((table.width, table.names), (3, None));
}

#[test]
fn complex_numbers_are_read_as_each_system_writes_them() {
    let expected = [(1.0, -2e-3), (0.0, 4.0), (-5.0, 0.0), (6.0, 1.0)];
    for text in [
        "1-2e-3i,4i\n-5,6+i",
        " (1.0-2.0e-03j)  (0.0+4.0j)\n (-5.0+0.0j)  (6.0+1.0j)",
        "[((1-0.002j), 4j), ((-5+0j), (6+1j))]",
        "1.0 - 0.002im\t0.0 + 4.0im\n-5.0 + 0.0im\t6.0 + 1.0im",
        "{{1. - 2.*^-3*I, 4.*I}, {-5., 6. + 1.*I}}",
        "1-0,002i;4i\n-5;6+1i",
    ] {
        let table = read(text, Wanted::All, Entries::Complex).unwrap();
        assert_eq!(table.values, expected.map(|(re, im)| Complex64::new(re, im)), "{text}");
        assert!(read(text, Wanted::Coordinates, Entries::Real).is_err(), "{text}");
    }
}

#[test]
fn a_spreadsheet_error_is_no_comment() {
    for error in ["#DIV/0!", "#N/A", "#VALUE!", "#NAME?", "#NV", "#¡NUM!", "#####"] {
        for (text, line) in [
            (format!("x,y\n1,2\n{error},3\n4,5\n"), 3),
            (format!("{error},{error}\n1,2\n4,5\n"), 1),
            (format!("1\t2\t3\n4\t{error}\t5\n6\t7\t8\n"), 2),
        ] {
            let found = read(&text, Wanted::Coordinates, Entries::Real).unwrap_err();
            assert!(found.message().contains("spreadsheet"), "{text}: {found}");
            assert_eq!(found.location().map(|at| at.line), Some(line), "{text}");
        }
    }
    let commented = "########\n#NOTE: two points!\n### Data\n1,2\n3,4\n";
    assert_eq!(read(commented, Wanted::All, Entries::Real).unwrap().rows().len(), 2);
}

#[test]
fn a_fault_is_placed() {
    let names = ["x", "y"].map(String::from);
    for (text, place) in [
        ("1 2\n3 x4", (2, 3)),
        ("1 2\n 3", (2, 2)),
        ("1,2\n,4", (2, 1)),
        ("(1,2), (3,-4)", (1, 11)),
        ("1 2\n3 4.5", (2, 3)),
    ] {
        let error = read(text, Wanted::Named(&names), Entries::Exponents).unwrap_err();
        assert_eq!(error.location().map(|at| (at.line, at.column)), Some(place), "{text}");
    }
}

#[test]
fn equations_are_no_table() {
    for text in [
        "(1, 2)",
        "(1, 2, t)",
        "t, 1, 2",
        "x = 1 +\n2 3\ny = t",
        "P = (0, 1)\nQ = (2, 3)\nr = P + t*Q",
        "(0, 1) + t*(2, 3)",
        "r = t*(2, 3)\n + (0, 1)",
    ] {
        assert!(!looks_like_table(text), "{text}");
    }
}
