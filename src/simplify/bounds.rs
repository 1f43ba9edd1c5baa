//! The limits of the search. They count nodes and steps, never time, so results repeat exactly.

/// From this size on, a formula that is mostly shared parts is simplified one piece at a time.
pub(super) const SHARED_FORMULA: u64 = 20_000;

pub(super) struct Bounds {
    /// The nodes of the parts that may be explored: for any input, and for each of its nodes.
    pub base_effort: i64,
    pub effort_per_node: i64,
    /// No input counts as larger than this for its effort, and no part for what it costs.
    pub largest_input: u64,
    pub largest_part: u64,
    /// What exploring a part costs beside its nodes.
    pub effort_per_part: i64,
    /// The steps of all moves together: for any input, and for each of its nodes.
    pub base_steps: u64,
    pub steps_per_node: u64,
    /// The size of a move's intermediate results: for any form, and for each of its nodes.
    pub base_size: u64,
    pub size_per_node: u64,
    /// How often the result is searched again. Its new kernels and groups may allow more.
    pub passes: usize,
    /// From this size on, a form goes to its normal form before its parts are looked at.
    pub large_form: u64,
    /// From this size on, a quotient of polynomials in few variables is factored and nested, and not searched.
    pub huge_form: u64,
    pub few_variables: usize,
    /// An opening that shrinks the score to this share replaces the form for the later stages.
    pub decisive_share: f64,
    /// The results of one branching move that get their normal forms.
    pub branches: usize,
    /// The deepest levels of grouping at which moderate and dear moves are made.
    pub moderate_level: u32,
    pub dear_level: u32,
    /// By level, how many forms other than the best are reshaped. The last holds for deeper levels.
    pub reshaped: [usize; 3],
    /// How many new best forms are reshaped after those.
    pub reshaped_winners: usize,
    /// A form is worth reshaping up to this multiple of the best score, plus the margin.
    pub promising_ratio: f64,
    pub promising_margin: f64,
    /// Factoring is tried up to this many terms and this degree.
    pub factored_terms: usize,
    pub factored_degree: u64,
    /// The size of a form that is multiplied out: for any input, and for each of its nodes.
    pub base_expanded: u64,
    pub expanded_per_node: u64,
    /// Up to this many terms or groups, each one and each pair is tried on its own.
    pub few_terms: usize,
    /// Past this many terms a sum is not split into groups.
    pub grouped_terms: usize,
    /// The shared factors that are taken out of a sum, one at a time, at the dear levels.
    pub collected_factors: usize,
    /// The largest form and degree for which partial fractions are tried.
    pub apart_size: u64,
    pub apart_degree: f64,
}

pub(super) const PLAIN: Bounds = Bounds {
    base_effort: 5000,
    effort_per_node: 12,
    largest_input: 50_000,
    largest_part: 2000,
    effort_per_part: 8,
    base_steps: 10_000_000,
    steps_per_node: 1000,
    base_size: 4000,
    size_per_node: 100,

    passes: 3,
    large_form: 30,
    huge_form: 3000,
    few_variables: 16,
    decisive_share: 0.7,
    branches: 2,
    moderate_level: 1,
    dear_level: 0,
    reshaped: [3, 1, 1],
    reshaped_winners: 3,
    promising_ratio: 1.3,
    promising_margin: 6.0,
    factored_terms: 3000,
    factored_degree: 200,
    base_expanded: 400,
    expanded_per_node: 20,
    few_terms: 6,
    grouped_terms: 200,
    collected_factors: 3,
    apart_size: 400,
    apart_degree: 24.0,
};

/// Those of FullSimplify.
pub(super) const THOROUGH: Bounds = Bounds {
    base_effort: 8 * PLAIN.base_effort,
    effort_per_node: 8 * PLAIN.effort_per_node,
    base_steps: 3 * PLAIN.base_steps,
    steps_per_node: 3 * PLAIN.steps_per_node,
    base_size: 8 * PLAIN.base_size,
    size_per_node: 8 * PLAIN.size_per_node,
    decisive_share: 0.3,
    moderate_level: u32::MAX,
    promising_ratio: 2.0,
    promising_margin: 8.0,
    dear_level: 1,
    reshaped: [6; 3],
    ..PLAIN
};
