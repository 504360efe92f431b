//! The interface of version 0.1.0. These files are frozen: see `data/released/README.md`.
//!
//! Most of the checking is done by the compiler, in one file for each module of the library:
//!
//! - `const _: fn(..) -> .. = Type::method;` compiles only while the method has that signature.
//! - A generic method is called from a function that has its released signature.
//! - A function named `.._fields` gives each public field its type.
//! - `implements!` lists the traits of a type.
//!
//! The tests in `saved.rs` read back the files that the release saved.

#![allow(dead_code, reason = "most functions here need only to compile")]
#![allow(deprecated, reason = "a deprecated item is still part of the interface")]
#![allow(clippy::all, reason = "frozen files cannot follow the lints of later toolchains")]

/// Compiles only if the type implements every one of the traits.
macro_rules! implements {
    ($type:ty: $($bound:path),+) => {
        const _: () = {
            const fn check<T: $($bound +)+>() {}
            check::<$type>();
        };
    };
}

mod analysis;
mod approx;
mod cad;
mod distributed;
mod envelope;
mod export;
mod groebner;
mod kernel;
mod nalgebra_version;
mod plot;
mod query;
mod root;
mod saved;
mod stability;
mod support;
mod svd;

use implicitize::Named;
use std::fmt::{Debug, Display};
use std::str::FromStr;

/// Checks that each choice is listed, is written as its name, and is read from its name.
fn assert_names<T>(choices: &[(T, &str)])
where
    T: Named + Debug + Display + FromStr + PartialEq,
{
    for &(choice, name) in choices {
        assert!(T::ALL.contains(&choice), "{choice:?} is not listed");
        assert_eq!(choice.name(), name);
        assert_eq!(choice.to_string(), name);
        assert_eq!(name.parse().ok(), Some(choice));
    }
}
