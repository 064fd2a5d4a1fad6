//! What the library does for a host. Each test is written once, and run for every language.

mod calls;
mod debugging;
mod errors;
mod runs;
mod scripts;
mod snapshots;
mod tokens;
mod variables;

/// Makes a module of all the tests for each script.
macro_rules! for_each_language {
    ($($module:ident: [$($test:ident)+])+) => {
        for_each_language!(@in cal CAL $($($module::$test)+)+);
        for_each_language!(@in focal FOCAL $($($module::$test)+)+);
        for_each_language!(@in pdp8 PDP8 $($($module::$test)+)+);
        for_each_language!(@in bk0010 BK0010 $($($module::$test)+)+);
        for_each_language!(@in dial DIAL $($($module::$test)+)+);
    };
    (@in $language:ident $script:ident $($module:ident::$test:ident)+) => {
        mod $language {
            $(#[test] fn $test() { crate::$module::$test(&crate::scripts::$script) })+
        }
    };
}

for_each_language! {
    calls: [
        a_call_works_straight_after_load
        a_call_works_after_a_text_that_erases
        storing_a_text_that_erases_takes_no_steps_from_a_call
        a_call_that_cannot_be_made_is_refused
        calls_leave_a_waiting_run_as_it_was
        calls_leave_a_run_as_it_was_at_any_moment
        calls_obey_the_limits
        calls_take_no_more_memory_as_they_go_on
        eval_takes_one_expression_and_no_more
        a_closure_is_called_and_its_error_comes_back
        a_name_that_could_never_be_called_is_refused
    ]
    debugging: [
        a_run_stops_before_a_line_each_time
        stepping_visits_each_line_and_prints_the_same
        a_breakpoint_must_be_in_a_loaded_text
    ]
    errors: [
        an_error_says_which_limit_was_passed
        an_error_gives_its_callers
        an_error_gives_a_range_in_the_hosts_text
        messages_that_are_not_taken_stay_within_the_limit
    ]
    runs: [
        keys_are_only_answers
        finish_fails_for_want_of_an_answer
        a_cancelled_run_is_gone
        a_text_that_is_half_read_can_be_cancelled_or_called
        a_language_is_known_by_its_name_and_its_text
    ]
    snapshots: [
        another_session_takes_up_a_run
        a_session_keeps_its_own_functions_and_limits
        a_snapshot_is_refused_while_a_file_is_open
        a_snapshot_is_refused_by_every_other_language
    ]
    tokens: [
        tokens_are_in_the_hosts_text
        tokens_cover_a_program_however_it_was_saved
    ]
    variables: [
        arrays_go_in_and_out
        conversions_are_exact_or_fail
        a_value_set_after_load_is_kept
    ]
}

#[test]
fn the_usual_traits_are_there() {
    use std::fmt::Debug;
    use std::hash::Hash;
    use std::panic::{RefUnwindSafe, UnwindSafe};

    fn is_value<T: Clone + Debug + Eq + Hash + Send + Sync>() {}
    fn is_shared<T: Clone + Debug + Send + Sync>() {}
    fn is_error<T: std::error::Error + Send + Sync + UnwindSafe + RefUnwindSafe>() {}
    fn is_debug<T: Debug>() {}

    is_value::<(rubout::Decimal, rubout::Language, rubout::Limits, rubout::Limit)>();
    is_value::<(rubout::Token, rubout::Variable, rubout::Usage, rubout::Frame)>();
    is_value::<(rubout::Item, rubout::Switch, rubout::Console, rubout::NumberError)>();
    is_shared::<(rubout::Snapshot, rubout::Options, rubout::Stop)>();
    is_error::<rubout::Error>();
    is_error::<rubout::Failure>();
    is_debug::<(rubout::Call, rubout::Session)>();
}
