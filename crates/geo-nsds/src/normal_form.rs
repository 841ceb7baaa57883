//! The coordinates in which a symmetric polygon has two vertical sides with a square between them.

use diam_geo::PointGraph;
use num_bigint::BigInt;

pub(crate) type Vector = [BigInt; 2];

/// The number of sides of the graph's shape once it is made symmetric: 4 for a parallelogram, and 6
/// for a triangle. It is `None` unless the shape is a square or a polygon.
pub fn side_count(graph: &PointGraph) -> Option<usize> {
    Some(graph.induced(&[]).integer_model()?.polygon.len())
}

/// A linear function on the plane: one coordinate of the normal form.
pub(crate) struct Functional(Vector);

impl Functional {
    /// The function that grows towards the left of `direction`.
    fn left_of([x, y]: &Vector) -> Self {
        Self([-y, x.clone()])
    }

    pub fn at(&self, [x, y]: &Vector) -> BigInt {
        &self.0[0] * x + &self.0[1] * y
    }
}

/// A polygon that is symmetric about the origin, as the trapezoids between vertical cuts through
/// its corners. Nothing is divided, so the square has side `2 * half_side` and not 1.
pub(crate) struct NormalForm {
    pub x: Functional,
    pub y: Functional,
    pub half_side: BigInt,
    pub half_height: BigInt,
    /// The x of each corner on the upper side, from left to right.
    pub cuts: Vec<BigInt>,
    /// For each trapezoid, a function that is constant along its upper side, and that constant.
    /// The opposite side of the polygon has the same function, and the constant negated.
    pub directions: Vec<(Functional, BigInt)>,
}

impl NormalForm {
    /// `corners` run counter-clockwise, and their second half is the first, negated.
    pub fn of(corners: &[Vector]) -> Self {
        let half = corners.len() / 2;
        let corner = |index: usize| &corners[index % corners.len()];
        let along = |from: &Vector, to: &Vector| [&to[0] - &from[0], &to[1] - &from[1]];
        let area = |side: usize| Functional::left_of(corner(side)).at(corner(side + 1));
        // The pair of sides that spans the most area leaves the polygon at most `half` stripes high.
        let side = (0..half).max_by_key(|&side| area(side)).expect("a polygon has sides");
        let (low, high) = (corner(side), corner(side + 1));
        let x = Functional::left_of(&along(high, low));
        let y = Functional::left_of(&[&low[0] + &high[0], &low[1] + &high[1]]);
        let upper: Vec<_> = (1..=half).rev().map(|step| corner(side + step)).collect();
        let direction = |ends: &[&Vector]| {
            let height = Functional::left_of(&along(ends[0], ends[1]));
            let reach = height.at(ends[0]);
            (height, reach)
        };
        Self {
            half_side: area(side),
            half_height: upper.iter().map(|corner| y.at(corner)).max().unwrap_or_default(),
            cuts: upper.iter().map(|corner| x.at(corner)).collect(),
            directions: upper.windows(2).map(direction).collect(),
            x,
            y,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_hexagon_gets_vertical_sides_round_a_square() {
        let half = [[3, -1], [2, 4], [-1, 3]];
        let corners: Vec<Vector> =
            [1, -1].iter().flat_map(|sign| half.map(|at| at.map(|c| (sign * c).into()))).collect();
        let form = NormalForm::of(&corners);
        let images: Vec<_> = corners.iter().map(|at| [form.x.at(at), form.y.at(at)]).collect();
        assert_eq!(images[..3], [[14, -14], [14, 14], [-2, 18]].map(|at| at.map(BigInt::from)));
        assert_eq!([form.half_side, form.half_height], [14, 18].map(BigInt::from));
        assert_eq!(form.cuts, [-14, -2, 14].map(BigInt::from));
    }
}
