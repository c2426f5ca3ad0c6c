//! Tells the instances of a variable font apart as its program can: by how thick a stroke is drawn.
//! What a black weight must give up then costs the regular nothing.

use crate::fit::Instance;
use crate::plan::{Hint, Weight};
use crate::units::{PointId, UnitsPerEm};

/// The program cannot tell weights apart by fewer thousandths of an em, at the smallest sizes.
const LEAST_DIFFERENCE: i16 = 8;

/// The instances from the default outwards, each with the weights that it stands for. The default
/// stands for all, so each of the others starts from what the nearer ones have given way.
pub fn in_turn<'a>(hints: &[Hint], em: UnitsPerEm, all: &[Instance<'a>]) -> Vec<Instance<'a>> {
    let thickness = |instance: &Instance, [a, b]: [PointId; 2]| {
        em.per_mille((instance.shape.at(a).y - instance.shape.at(b).y).abs())
    };
    let change = |instance: &Instance, sides| thickness(instance, sides) - thickness(&all[0], sides);
    let strokes = hints.iter().filter_map(|hint| match *hint {
        Hint::Disc { low: a, high: b, .. } | Hint::Link { parent: a, child: b, .. } => Some([a, b]),
        _ => None,
    });
    let spread = |sides: &[PointId; 2]| all.iter().map(|instance| change(instance, *sides).abs()).max();
    let Some(sides) = strokes.max_by_key(spread) else {
        return all.to_vec();
    };
    let mut instances = Vec::from_iter(all);
    instances.sort_by_key(|instance| change(instance, sides).abs());
    let usual = thickness(&all[0], sides);
    // The limit so far on the thinner side and on the heavier, and the thickness that set it.
    let mut sides_so_far = [(None, usual); 2];
    let weigh = |instance: &Instance<'a>| {
        let own = thickness(instance, sides);
        let (only, nearer) = &mut sides_so_far[usize::from(own > usual)];
        if (own - *nearer).abs() >= LEAST_DIFFERENCE {
            let per_mille = own.midpoint(*nearer).clamp(1, 1000).unsigned_abs();
            (*only, *nearer) = (Some(Weight { sides, is_heavier: own > usual, per_mille }), own);
        }
        Instance { only: *only, ..*instance }
    };
    instances.into_iter().map(weigh).collect()
}
