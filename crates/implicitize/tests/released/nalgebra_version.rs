//! Signatures hold the types of nalgebra 0.34. To the compiler, another version has other types.

use std::path::Path;

// The re-export is the crate that the library depends on.
const _: fn(implicitize::nalgebra::Point3<f64>) -> nalgebra::Point3<f64> = |point| point;

#[test]
fn the_library_depends_on_nalgebra_0_34() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../Cargo.lock");
    let lock = std::fs::read_to_string(path).unwrap();
    let package = |name: &str| {
        let heading = format!("name = \"{name}\"");
        let mut packages = lock.split("[[package]]");
        packages.find(|package| package.trim_start().starts_with(&heading)).unwrap()
    };
    // A list of dependencies gives the version only if the lock file has several.
    if package("implicitize").contains("\"nalgebra\",") {
        assert!(package("nalgebra").contains("version = \"0.34."));
    } else {
        assert!(package("implicitize").contains("\"nalgebra 0.34."));
    }
}
