//! Orbits on pairs of roots in characteristic 0, from a knapsack on moments.
//!
//! For integer polynomials `u` and `w`, the sum of `u(x) w(y)` over a stable set of pairs `(x, y)`
//! is a small integer of the base field. Moments of low degree often vanish by symmetry, so `u`
//! and `w` are random and of full degree: then hardly any other set has this property.

use super::column::Column;
use super::solve::{solve, useful_bits};
use super::transform::{Memo, Transform};
use crate::local::{Approximation, Bound, Pairs, Splitting};
use crate::{Control, FieldError};

/// The first of the random streams used here.
const STREAM: u64 = 0x6d6f_6d65 << 32;

/// A splitting in which being a small integer of the base field is an approximate congruence.
pub(crate) trait Archimedean: Splitting {
    /// Where values at the roots of this splitting are kept.
    fn memo(&self) -> &Memo;

    /// Calls `sums` on roots precise enough, and returns conditions on the unknowns, with about
    /// `bits` clean bits each. `sums` gives a value fixed by the known element for each unknown;
    /// the conditions hold whenever the chosen values add up to an integer within `bound`.
    fn conditions(
        &self,
        bound: Bound,
        bits: u32,
        control: &Control,
        sums: impl Fn(&dyn Approximation) -> Result<Vec<u64>, FieldError>,
    ) -> Result<Vec<Column>, FieldError>;
}

/// The second roots of the pairs that one item has at one first root.
pub(crate) struct Group {
    pub item: usize,
    pub roots: Vec<usize>,
}

/// Items, seen from one first root in each cycle of the known element.
pub(crate) struct Layout {
    /// The cycles that hold first roots.
    pub first: Vec<Vec<usize>>,
    /// The cycles that hold second roots.
    pub second: Vec<Vec<usize>>,
    /// For each cycle of `first`, the groups at the root that leads it.
    pub groups: Vec<Vec<Group>>,
}

impl Layout {
    pub fn new(known: &[usize], items: &[Pairs]) -> Self {
        let cycles = |side: fn(&(usize, usize)) -> usize| {
            let mut pending = vec![false; known.len()];
            (items.iter().flatten()).for_each(|pair| pending[side(pair)] = true);
            let mut cycles = Vec::new();
            for mut root in 0..known.len() {
                let mut cycle = Vec::new();
                while std::mem::take(&mut pending[root]) {
                    cycle.push(root);
                    root = known[root];
                }
                cycles.extend((!cycle.is_empty()).then_some(cycle));
            }
            cycles
        };
        let (first, second) = (cycles(|pair| pair.0), cycles(|pair| pair.1));
        let mut led = vec![None; known.len()];
        (first.iter().enumerate()).for_each(|(k, cycle)| led[cycle[0]] = Some(k));
        let mut groups: Vec<Vec<Group>> = first.iter().map(|_| Vec::new()).collect();
        for (item, pairs) in items.iter().enumerate() {
            for (k, root) in pairs.iter().filter_map(|&(i, j)| Some((led[i]?, j))) {
                match groups[k].last_mut() {
                    Some(group) if group.item == item => group.roots.push(root),
                    _ => groups[k].push(Group {
                        item,
                        roots: vec![root],
                    }),
                }
            }
        }
        Self {
            first,
            second,
            groups,
        }
    }
}

/// Bounds all roots in these cycles.
pub(crate) fn root_bound(splitting: &impl Splitting, cycles: &[Vec<usize>]) -> Bound {
    let bounds = cycles.iter().map(|cycle| splitting.root_bound(cycle[0]));
    bounds.fold(Bound::ONE, Bound::max)
}

/// The vector of the sums of `values` over each group.
pub(crate) fn group_sums(roots: &dyn Approximation, values: &[u64], groups: &[Group]) -> Vec<u64> {
    let width = roots.ring().width();
    let mut sums = vec![0; groups.len() * width];
    for (sum, group) in sums.chunks_exact_mut(width).zip(groups) {
        for &root in &group.roots {
            roots
                .ring()
                .add_assign(sum, &values[root * width..][..width]);
        }
    }
    sums
}

/// [`Splitting::recombine`], by one knapsack with an unknown for each item.
pub(crate) fn recombine(
    splitting: &impl Archimedean,
    items: &[Pairs],
    effort: u32,
    control: &Control,
) -> Result<Option<Vec<usize>>, FieldError> {
    if items.len() <= 1 {
        return Ok(Some(vec![0; items.len()]));
    }
    let layout = Layout::new(splitting.frobenius(), items);
    let degree = |cycles: &[Vec<usize>]| cycles.iter().map(Vec::len).sum::<usize>().max(2) - 1;
    let second_degree = match items.iter().flatten().all(|(i, j)| i == j) {
        true => 1,
        false => degree(&layout.second),
    };
    let leaders: Vec<_> = layout.first.iter().map(|cycle| vec![cycle[0]]).collect();
    let pairs = items.iter().map(Vec::len).sum();
    let mut rng = control.rng(STREAM + u64::from(effort));
    solve(items.len(), effort.min(8), control, |_| {
        let u = Transform::new(degree(&layout.first), effort, &mut rng);
        let w = Transform::new(second_degree, effort, &mut rng);
        let term = u.bound(root_bound(splitting, &layout.first))
            * w.bound(root_bound(splitting, &layout.second));
        let bits = useful_bits(items.len());
        splitting.conditions(term.sum_of(pairs), bits, control, |roots| {
            let (ring, width) = (roots.ring(), roots.ring().width());
            let left = splitting.memo().values(&u, roots, &leaders, control)?;
            let values = splitting
                .memo()
                .values(&w, roots, &layout.second, control)?;
            let mut sums = vec![0; items.len() * width];
            for (cycle, groups) in layout.first.iter().zip(&layout.groups) {
                control.check()?;
                let leader = &left[cycle[0] * width..][..width];
                let partners = group_sums(roots, &values, groups);
                let traces = roots.trace_products(cycle.len(), 1, leader, &partners);
                for (group, trace) in groups.iter().zip(traces.chunks_exact(width)) {
                    ring.add_assign(&mut sums[group.item * width..][..width], trace);
                }
            }
            Ok(sums)
        })
    })
}
