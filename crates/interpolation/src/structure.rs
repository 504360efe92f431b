//! What plane sections have shown of an equation, before any of its terms is known.

use crate::class::Class;
use implicitize_base::{Control, Random, Result};
use implicitize_sections::{Degrees, Homogeneity, Hypersurface, Planes, Symmetries, gradings};
use std::sync::OnceLock;

/// The degrees, gradings and symmetries, and the planes that suit them.
///
/// The planes hold the axis of one variable, so each shows every *layer*: the coefficient of one
/// power of that variable. A variable whose exponent follows from a grading is *fixed*. The others
/// are *free*, and are what the layers are interpolated in.
#[derive(Debug)]
pub(crate) struct Structure {
    pub degrees: Degrees,
    pub gradings: Vec<Homogeneity>,
    pub axis: usize,
    pub free: Vec<usize>,
    /// As in [`Planes::layers`].
    pub layers: Vec<(usize, usize)>,
    /// The cost of one plane.
    pub plane_cost: f64,
    pub class: Class,
    pub class_size: f64,
    symmetries: OnceLock<Symmetries>,
}

impl Structure {
    /// `None` means bad luck, or an equation in one variable.
    pub fn new<'a>(
        surface: impl Into<Hypersurface<'a>>,
        degrees: Degrees,
        random: &mut Random,
        control: &Control,
    ) -> Result<Option<Self>> {
        let surface = surface.into();
        // A plane costs about the cube of the degree along its axis, and shows only that many layers.
        let occurring = (0..surface.map.outputs()).filter(|&v| degrees.each[v] > 0);
        let Some(axis) = occurring.clone().min_by_key(|&v| degrees.each[v]) else {
            return Ok(None);
        };
        let gradings = gradings(surface, &degrees, axis, random, control)?;
        let is_fixed = |v: usize| gradings.iter().any(|g| g.pivot == v && g.fixes_pivot());
        let free: Vec<usize> = occurring.filter(|&v| v != axis && !is_fixed(v)).collect();
        let Some(planes) = Planes::new(surface, &degrees, axis, &free, random, control)? else {
            return Ok(None);
        };
        let class = Class::new(&degrees, &gradings);
        Ok(Some(Self {
            layers: planes.layers().to_vec(),
            plane_cost: planes.cost(),
            class_size: class.size(),
            class,
            degrees,
            gradings,
            axis,
            free,
            symmetries: OnceLock::new(),
        }))
    }

    /// The planes modulo another prime, unless that is unlucky.
    pub fn planes<'a>(
        &self,
        surface: impl Into<Hypersurface<'a>>,
        random: &mut Random,
        control: &Control,
    ) -> Result<Option<Planes>> {
        let planes = Planes::new(surface, &self.degrees, self.axis, &self.free, random, control)?;
        Ok(planes.filter(|planes| planes.layers() == self.layers))
    }

    /// Sets the exponents of the fixed variables from the others. Returns false if no term of the
    /// equation can have these.
    pub fn complete(&self, exponents: &mut [u32]) -> bool {
        self.gradings.iter().all(|grading| {
            if grading.fixes_pivot() {
                exponents[grading.pivot] = 0;
            }
            let weight: i64 =
                grading.weights.iter().zip(&*exponents).map(|(w, &e)| w * i64::from(e)).sum();
            let missing = grading.degree - weight;
            if !grading.fixes_pivot() {
                return missing == 0;
            }
            exponents[grading.pivot] = missing as u32;
            (0..=self.degrees.each[grading.pivot] as i64).contains(&missing)
        })
    }

    /// The symmetries, if they have been sought.
    pub fn known_symmetries(&self) -> Option<&Symmetries> {
        self.symmetries.get()
    }

    /// Seeks the symmetries, once.
    pub fn find_symmetries<'a>(
        &self,
        surface: impl Into<Hypersurface<'a>>,
        random: &mut Random,
        control: &Control,
    ) -> Result<()> {
        if self.symmetries.get().is_none() {
            let found = Symmetries::find(
                surface,
                &self.degrees,
                &self.gradings,
                self.axis,
                random,
                control,
            )?;
            control.detail(format_args!(
                "{:.0} permutations leave the equation as it is",
                found.log_order.exp()
            ));
            self.symmetries.get_or_init(|| found);
        }
        Ok(())
    }
}
