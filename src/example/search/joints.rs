//! The ways to fill one hole of a rule with a translation of the child (sections 3.3 and 3.5).

use super::Search;
use super::combine::Hypothesis;
use super::features::Feature;
use super::rule::{Gap, Hole, Outside};
use crate::example::analysis::Role;
use crate::pack::Arrange;
use crate::text::Pos;

const MOST_JOINTS: usize = 12;

/// What is done with a hole.
#[derive(Clone, Copy, Debug, Default)]
pub struct Joint {
    /// Which of the child's hypotheses goes in.
    pub filler: Option<usize>,
    /// Whether the example's own words stay.
    pub keeps: bool,
    /// Whether the filler brings its own preposition or particle.
    pub connects_itself: bool,
    pub gap: Option<Gap>,
    /// The filler's score and the joint's own.
    pub score: f32,
}

/// Whether a phrase that had one role can fill the place of another unchanged.
fn can_fill(filler: Outside, role: Role) -> bool {
    let is_nominal = |role| matches!(role, Role::Subject | Role::Object | Role::Oblique | Role::Complement);
    let is_finite = |role| matches!(role, Role::Root | Role::Clause);

    filler.role == role || is_nominal(filler.role) && is_nominal(role) || is_finite(filler.role) && is_finite(role)
}

impl Search<'_> {
    /// The best joints for a hole, best first. Never empty. `fillers` are the child's hypotheses.
    pub(super) fn joints(&self, hole: &Hole, fillers: &[Hypothesis]) -> Vec<Joint> {
        let mut joints = Vec::with_capacity(2 * fillers.len() + 2);
        let mut add = |joint: Joint| {
            let filler = joint.filler.map(|filler| &fillers[filler]);
            let mut score = filler.map_or(0.0, |filler| filler.score);
            self.describe_joint(hole, &joint, filler, |feature, value| score += self.weights.get(feature) * value);
            joints.push(Joint { score, ..joint });
        };
        // Only the language model can tell whether an example's own pronoun fits (section 3.5).
        let may_choose = self.model.is_some();
        match hole {
            &Hole::Spare { is_bond, .. } => {
                [!is_bond, is_bond]
                    .into_iter()
                    .take(1 + usize::from(may_choose))
                    .for_each(|keeps| add(Joint { keeps, ..Joint::default() }));
            }
            &Hole::Bond { connector, is_exact, may_stay, .. } => {
                if may_stay && may_choose {
                    add(Joint { keeps: true, ..Joint::default() });
                }
                for (at, Hypothesis { outside, .. }) in fillers.iter().enumerate() {
                    let can_connect = outside.is_connected && outside.connector != connector;
                    if is_exact || !can_connect {
                        add(Joint { filler: Some(at), ..Joint::default() });
                    }
                    if can_connect {
                        add(Joint { filler: Some(at), connects_itself: true, ..Joint::default() });
                    }
                }
            }
            Hole::Insertion { child, gaps } => {
                for (at, filler) in fillers.iter().enumerate() {
                    let by_rule = || self.engine.source.grammar.other().precedes(self.input.nodes[*child].role);
                    let is_before = filler.outside.placement.map_or_else(by_rule, |placement| placement.is_before);
                    let on_side = gaps.iter().filter(|gap| gap.placement.is_before == is_before);
                    for &gap in on_side.take(if filler.words.is_empty() { 1 } else { gaps.len() }) {
                        add(Joint { filler: Some(at), connects_itself: true, gap: Some(gap), ..Joint::default() });
                    }
                }
            }
        }
        joints.best_first(|found| found.score);
        joints.truncate(MOST_JOINTS);
        joints
    }

    /// Reports a joint's own features.
    pub(super) fn describe_joint(
        &self,
        hole: &Hole,
        joint: &Joint,
        filler: Option<&Hypothesis>,
        mut report: impl FnMut(Feature, f32),
    ) {
        let mut count = |feature, holds: bool| report(feature, holds.into());
        match (hole, filler) {
            (&Hole::Spare { is_bond, is_pronoun }, _) => {
                count(Feature::KeptPronoun, joint.keeps && is_bond);
                count(Feature::UnalignedTarget, joint.keeps && !is_pronoun);
                count(Feature::Dropped, !joint.keeps && !is_bond);
            }
            (_, None) => count(Feature::KeptPronoun, true),
            (hole, Some(filler)) if filler.words.is_empty() => {
                let is_subject = hole.child().is_some_and(|child| {
                    self.input.nodes[child].role == Role::Subject && self.input.head(child).class.pos == Pos::Pron
                });
                count(Feature::SilentPronoun, is_subject && matches!(hole, Hole::Bond { .. }));
                count(Feature::Silent, !is_subject);
            }
            (&Hole::Bond { role, connector, is_exact, .. }, Some(&Hypothesis { outside, .. })) => {
                let agrees = outside.is_connected && outside.connector == connector;
                count(Feature::OtherRole, !can_fill(outside, role));
                count(
                    Feature::OtherCase,
                    outside.is_pronoun && (outside.role == Role::Subject) != (role == Role::Subject),
                );
                count(Feature::OwnConnector, joint.connects_itself && is_exact);
                count(Feature::SameConnector, agrees);
                count(Feature::Unconnected, !is_exact && !outside.is_connected);
            }
            (&Hole::Insertion { child, .. }, Some(&Hypothesis { outside, .. })) => {
                count(
                    Feature::InsertedArgument,
                    matches!(self.input.nodes[child].role, Role::Subject | Role::Object | Role::Complement),
                );
                count(Feature::Inserted, true);
                count(Feature::Unconnected, !outside.is_connected);
                if let Some(Gap { placement: now, .. }) = joint.gap {
                    // With no parent bond, the paper's order: the first child from the front, the last from behind.
                    count(
                        Feature::Displaced,
                        outside.placement.is_some_and(|was| was.is_innermost != now.is_innermost),
                    );
                    count(Feature::Displaced, outside.placement.is_none_or(|was| was.is_outermost) != now.is_outermost);
                }
            }
        }
    }
}
