//! FLINT, in two parts. Its types, and its functions that take time and memory in proportion to their
//! input, are named here. Any other function is reached only through `gated!`, with a permit.

pub(super) use flint3_sys::{
    acb_mat_struct, acb_struct, arb_struct, arf_struct, fmpq, fmpq_poly_struct, fmpz, fmpz_mat_struct,
    fmpz_mod_mpoly_ctx_struct, fmpz_mod_mpoly_factor_struct, fmpz_mod_mpoly_struct, fmpz_mpoly_ctx_struct,
    fmpz_mpoly_factor_struct, fmpz_mpoly_struct, fmpz_poly_factor_struct, fmpz_poly_struct, nmod_mat_struct,
    nmod_poly_struct, nmod_t, ordering_t_ORD_LEX, qqbar_struct, zz_struct,
};

// Making and freeing.
pub(super) use flint3_sys::{
    _fmpz_cleanup, _qqbar_vec_clear, acb_clear, acb_init, acb_mat_clear, flint_cleanup,
    flint_register_cleanup_function, fmpq_poly_clear, fmpq_poly_init, fmpz_clear, fmpz_mat_clear,
    fmpz_mod_mpoly_clear, fmpz_mod_mpoly_ctx_clear, fmpz_mod_mpoly_factor_clear, fmpz_mod_mpoly_factor_init,
    fmpz_mod_mpoly_init, fmpz_mpoly_clear, fmpz_mpoly_ctx_init, fmpz_mpoly_factor_clear,
    fmpz_mpoly_factor_init, fmpz_mpoly_fit_length, fmpz_mpoly_init, fmpz_poly_clear, fmpz_poly_factor_clear,
    fmpz_poly_factor_init, fmpz_poly_init, nmod_init, nmod_mat_clear, nmod_poly_clear, nmod_poly_init,
    qqbar_clear, qqbar_init,
};

// Integers and words.
pub(super) use flint3_sys::{
    fmpz_neg, fmpz_set_ui_array, n_invmod, n_is_prime, n_sqrtmod, nmod_mat_get_entry, nmod_mat_set_entry,
};

// One pass over a polynomial.
pub(super) use flint3_sys::{
    fmpz_mod_mpoly_get_term_exp_ui, fmpz_mod_mpoly_push_term_fmpz_ui, fmpz_mpoly_add,
    fmpz_mpoly_combine_like_terms, fmpz_mpoly_degree_si, fmpz_mpoly_degrees_si, fmpz_mpoly_derivative,
    fmpz_mpoly_equal, fmpz_mpoly_evaluate_all_nmod, fmpz_mpoly_get_term_exp_ui, fmpz_mpoly_is_fmpz,
    fmpz_mpoly_max_bits, fmpz_mpoly_push_term_fmpz_ui, fmpz_mpoly_sub,
};

// Reading, copying and adding balls.
pub(super) use flint3_sys::{
    acb_add, acb_conj, acb_get_imag, acb_get_real, acb_indeterminate, acb_is_exact, acb_is_finite,
    acb_is_int, acb_neg, acb_rel_accuracy_bits, acb_set, acb_sub, arb_add_error_2exp_si, arb_floor,
    arb_get_lbound_arf, arb_get_ubound_arf, arb_indeterminate, arb_is_negative, arb_is_positive, arb_is_zero,
    arb_max, arb_set_si, arf_abs_bound_lt_2exp_si, arf_get_d, arf_get_fmpz_2exp, arf_is_finite,
    arf_rnd_t_ARF_RND_NEAR, arf_set_fmpz_2exp, qqbar_conj, qqbar_height_bits, qqbar_is_real, qqbar_is_zero,
};

/// For one who holds a permit: a call of FLINT that can be stopped, or just the function of that name.
macro_rules! gated {
    ($permit:expr, $name:ident($($argument:expr),+ $(,)?)) => {
        $crate::flint::runtime::stoppable!($permit, ::flint3_sys::$name, $($argument),+)
    };
    ($permit:expr, $name:ident) => {{
        let _: &$crate::limits::Permit = $permit;
        ::flint3_sys::$name
    }};
}
pub(super) use gated;
