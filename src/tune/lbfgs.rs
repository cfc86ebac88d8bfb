//! Limited-memory BFGS (Liu and Nocedal 1989), with a backtracking line search.

use super::geometry::{add_scaled, dot, moved, scaled};

const MEMORY: usize = 12;
const FIRST_STEP: f64 = 0.2;
const MOST_BACKTRACKS: usize = 8;

/// Climbs `objective`, which gives a value and its gradient, until a step gains less than `tolerance`.
pub(super) fn maximise(
    mut point: Vec<f64>,
    most_steps: usize,
    tolerance: f64,
    objective: impl Fn(&[f64]) -> (f64, Vec<f64>),
) -> Vec<f64> {
    let (mut value, mut gradient) = objective(&point);
    let mut history = Vec::new();
    for _ in 0..most_steps {
        let direction = direction(&gradient, &history[history.len().saturating_sub(MEMORY)..]);
        let slope = dot(&direction, &gradient);
        let mut lengths = std::iter::successors(Some(1.0), |length| Some(length * 0.3)).take(MOST_BACKTRACKS);
        let Some((next, next_value, next_gradient)) = lengths.find_map(|length| {
            let next = moved(&point, &direction, length);
            let (next_value, next_gradient) = objective(&next);
            (next_value > value + 1e-4 * length * slope).then_some((next, next_value, next_gradient))
        }) else {
            break;
        };
        let (step, change) = (moved(&next, &point, -1.0), moved(&gradient, &next_gradient, -1.0));
        if dot(&step, &change) > 1e-14 {
            history.push((step, change));
        }
        let gain = next_value - value;
        (point, value, gradient) = (next, next_value, next_gradient);
        if gain < tolerance {
            break;
        }
    }
    point
}

/// The gradient times the inverse curvature that past steps and their changes of gradient imply.
fn direction(gradient: &[f64], history: &[(Vec<f64>, Vec<f64>)]) -> Vec<f64> {
    let mut direction = gradient.to_vec();
    let mut shares = Vec::new();
    for (step, change) in history.iter().rev() {
        let share = dot(step, &direction) / dot(step, change);
        add_scaled(&mut direction, change, -share);
        shares.push(share);
    }
    let scale = match history.last() {
        Some((step, change)) => dot(step, change) / dot(change, change),
        None => FIRST_STEP / dot(gradient, gradient).sqrt().max(1e-12),
    };
    direction = scaled(&direction, scale);
    for ((step, change), share) in history.iter().zip(shares.into_iter().rev()) {
        let excess = dot(change, &direction) / dot(step, change);
        add_scaled(&mut direction, step, share - excess);
    }
    direction
}
