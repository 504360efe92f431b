//! Dokken's method, the classical baseline.

use crate::cover::Net;
use crate::fitter::{Candidate, Fitter};
use crate::matrix::stacked;
use crate::simplex::raised_terms;
use crate::{Implicit, Point, Support};
use implicitize_base::{Control, Error, Result};
use implicitize_linalg::{Qr, Spectrum, product, svd};
use nalgebra::DMatrix;

/// The last singular vector, or the last two for a space curve, with all the singular values.
pub(crate) fn candidate(fitter: &Fitter<'_>, support: &Support) -> Result<(Candidate, Vec<f64>)> {
    let variables = fitter.target.coordinates() - usize::from(fitter.is_lifted);
    let nets = fitter.nets(fitter.least_error(support.degree()) / 10.0)?;
    let points = if nets.is_empty() { &fitter.points[..] } else { &[] };
    let spectrum = spectrum(support, variables, &nets, points, fitter.control)?;
    let last = |k: usize| {
        let polynomial = support.polynomial(&spectrum.vectors.column(support.len() - 1 - k).into());
        let normals = fitter.normals(&polynomial).filter(|_| !fitter.is_twisted);
        fitter.normalized(polynomial, normals.as_deref())
    };
    let polynomials = (0..=usize::from(fitter.is_twisted)).map(last).collect();
    Ok((fitter.candidate(polynomials, 1.0), spectrum.values))
}

/// Dokken's method (Dokken 1997): the singular values of the matrix that takes a polynomial's
/// Bernstein coefficients on the simplex to those of its composition with the nets. The singular
/// vectors come back as coefficients of the dense `support`. A point is a net of degree zero.
fn spectrum(
    support: &Support,
    variables: usize,
    nets: &[Net],
    points: &[Point],
    control: &Control,
) -> Result<Spectrum> {
    let (size, degree) = (support.len(), support.degree());
    let failed = || Error::no_answer(format!("Dokken's matrix is out of range at degree {degree}"));
    let mut conversion = Vec::new();
    for &exponents in support.exponents() {
        control.check()?;
        let monomial = Implicit::new([(exponents, 1.0)].into_iter());
        conversion.extend(raised_terms(&monomial, variables, degree).iter().map(|term| term.1));
    }
    let to_monomials =
        DMatrix::from_vec(size, size, conversion).try_inverse().ok_or_else(failed)?;
    let mut rows = product(&support.values(points).transpose(), &to_monomials);
    for net in nets {
        let (powers, mut entries) = (net.powers(degree)?, Vec::new());
        for &exponents in support.exponents() {
            control.check()?;
            let monomial = Implicit::new([(exponents, 1.0)].into_iter());
            entries.extend(monomial.composed(&net.position, &powers).coefficients());
        }
        let block = product(&DMatrix::from_vec(entries.len() / size, size, entries), &to_monomials);
        rows = Qr::new(stacked(&rows, &block)).into_r();
    }
    let spectrum = svd(&rows).ok_or_else(failed)?;
    Ok(Spectrum { vectors: product(&to_monomials, &spectrum.vectors), ..spectrum })
}
