//! A bounding volume hierarchy.

use super::Ray;
use implicitize_geometry::{Bounds, Vector};

/// No split leaves less than this fraction of the items on a side, which bounds the depth.
const LEAST_FRACTION: usize = 4;
/// The nodes that a search may have to come back to: enough for 2^32 items at that fraction.
const STACK: usize = 96;

/// A binary tree of boxes over numbered items.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tree {
    nodes: Vec<Node>,
}

#[derive(Clone, Copy, Debug)]
struct Node {
    bounds: Bounds,
    content: Content,
}

#[derive(Clone, Copy, Debug)]
enum Content {
    Item(u32),
    /// The position of the first child, which the second follows.
    Children(u32),
}

impl Tree {
    pub fn new(boxes: &[Bounds]) -> Self {
        let mut items: Vec<Node> = (0..)
            .zip(boxes)
            .map(|(k, &bounds)| Node { bounds, content: Content::Item(k) })
            .collect();
        let mut tree = Self { nodes: items.first().copied().into_iter().collect() };
        if !items.is_empty() {
            tree.nodes[0] = tree.build(&mut items);
        }
        tree
    }

    /// Splits along the axis of greatest spread, where the surface area heuristic is least.
    fn build(&mut self, items: &mut [Node]) -> Node {
        if let [item] = items {
            return *item;
        }
        let centres = Bounds::around(items.iter().map(|item| item.bounds.centre()));
        let axis = centres.map_or(0, |centres| centres.sides().imax());
        let key = |item: &Node| item.bounds.low[axis] + item.bounds.high[axis];
        items.sort_unstable_by(|a, b| key(a).total_cmp(&key(b)));
        let count = items.len();
        let before = running_areas(items.iter());
        let after = running_areas(items.iter().rev());
        let cost = |k: usize| before[k - 1] * k as f64 + after[count - k - 1] * (count - k) as f64;
        let least = count.div_ceil(LEAST_FRACTION);
        let split =
            (least..=count - least).min_by(|&a, &b| cost(a).total_cmp(&cost(b))).unwrap_or(1);
        let first = self.nodes.len();
        self.nodes.extend([items[0]; 2]);
        let (left, right) = items.split_at_mut(split);
        self.nodes[first] = self.build(left);
        self.nodes[first + 1] = self.build(right);
        let bounds = self.nodes[first].bounds.union(self.nodes[first + 1].bounds);
        Node { bounds, content: Content::Children(first as u32) }
    }

    /// Visits the items whose boxes are within the square root of `limit` of `point`, the nearer
    /// first. `visit` gets an item and the limit, and returns the limit from then on.
    #[inline]
    pub fn nearest(
        &self,
        point: &Vector,
        mut limit: f64,
        mut visit: impl FnMut(usize, f64) -> f64,
    ) {
        let entry =
            |index: u32| (squared_distance(&self.nodes[index as usize].bounds, point), index);
        if self.nodes.is_empty() {
            return;
        }
        let mut stack = [entry(0); STACK];
        let mut height = 1;
        while height > 0 {
            height -= 1;
            let (mut squared, mut index) = stack[height];
            while squared <= limit {
                match self.nodes[index as usize].content {
                    Content::Item(item) => {
                        limit = visit(item as usize, limit);
                        break;
                    }
                    Content::Children(first) => {
                        let (a, b) = (entry(first), entry(first + 1));
                        let (near, far) = if a.0 <= b.0 { (a, b) } else { (b, a) };
                        stack[height] = far;
                        height += usize::from(far.0 <= limit);
                        (squared, index) = near;
                    }
                }
            }
        }
    }

    /// Visits the items whose boxes `ray` meets, each with the stretch of the ray in its box.
    pub fn along(&self, ray: &Ray, mut visit: impl FnMut(usize, [f64; 2])) {
        let reciprocal = ray.direction.map(f64::recip);
        let mut stack = [0u32; STACK];
        let mut height = usize::from(!self.nodes.is_empty());
        while height > 0 {
            height -= 1;
            let Node { bounds, content } = &self.nodes[stack[height] as usize];
            let [low, high] = [bounds.low, bounds.high].map(|corner| corner - ray.origin);
            let Some(stretch) = ray.between_slabs(&low, &high, &reciprocal) else { continue };
            match *content {
                Content::Item(item) => visit(item as usize, stretch),
                Content::Children(first) => {
                    stack[height..height + 2].copy_from_slice(&[first, first + 1]);
                    height += 2;
                }
            }
        }
    }
}

/// Half the area of the box around the first item, the first two, and so on.
fn running_areas<'a>(items: impl Iterator<Item = &'a Node>) -> Vec<f64> {
    let mut around: Option<Bounds> = None;
    let area = |item: &Node| {
        let bounds = around.map_or(item.bounds, |around| around.union(item.bounds));
        around = Some(bounds);
        let sides = bounds.sides();
        sides.dot(&sides.yzx()) + sides.norm_squared() / 8.0
    };
    items.map(area).collect()
}

#[inline]
fn squared_distance(bounds: &Bounds, point: &Vector) -> f64 {
    let gap = |k: usize| {
        let (below, above) = (bounds.low[k] - point[k], point[k] - bounds.high[k]);
        let gap = if below > above { below } else { above };
        if gap > 0.0 { gap * gap } else { 0.0 }
    };
    gap(0) + gap(1) + gap(2)
}
