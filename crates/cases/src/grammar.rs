//! Makes valid programs out of arbitrary bytes.
//!
//! A rule is a lower-case letter and its alternatives, divided by `|`. Each lower-case letter in an
//! alternative stands for that rule. The first alternative never recurses, so it ends the growth.

/// Each rule's letter, and its alternatives. `p` is a program.
pub type Rules = &'static [(char, &'static str)];

pub(crate) fn program(rules: Rules, choices: &[u8]) -> String {
    let mut text = String::new();
    expand("p", rules, &mut choices.iter(), 8, &mut text);
    text
}

fn expand(
    form: &str,
    rules: Rules,
    choices: &mut std::slice::Iter<u8>,
    depth: u8,
    text: &mut String,
) {
    for symbol in form.chars() {
        let Some((_, rule)) = rules.iter().find(|(name, _)| *name == symbol) else {
            text.push(symbol);
            continue;
        };
        let choice = if depth == 0 { 0 } else { choices.next().copied().unwrap_or(0) };
        let form = rule.split('|').cycle().nth(choice.into()).unwrap_or_default();
        expand(form, rules, choices, depth.saturating_sub(1), text);
    }
}
