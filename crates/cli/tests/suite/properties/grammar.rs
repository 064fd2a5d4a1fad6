//! Makes valid programs out of arbitrary bytes.
//!
//! A rule is a lower-case letter and its alternatives, divided by `|`. Each lower-case letter in an
//! alternative stands for that rule. The first alternative never recurses, so it ends the growth.

use super::Language;

type Rules = &'static [(char, &'static str)];

const FOCAL: Rules = &[
    ('p', "1.1 l\n1.2 l\n1.3 l\n2.1 l\n2.2 l\n3.1 l\n3.2 l\n3.3 T A,B,I,!"),
    ('l', "c|c;l|c;l|F v=n,n;l|F v=e,n,e;l|I (e)t,t,t|I (e)t;l|G t|R|c;?c?"),
    ('c', "S v=e|S v=e|T e,!|T \"X\",%4.02,e|T %,e,#|D t|D 2|D 3|A v|T $|S v=FDIS(e,e)|W 2"),
    ('t', "3.3|3.2|3.1|2.2|2.1|1.3"),
    ('e', "a|a+a|a-a|a*a|a/n|-a|a^n|a+a*a-a"),
    ('a', "n|v|v|(e)|FITR(e)|FSIN(e)|FABS(e)|FSQT(n)|FRAN()|FSGN(e)"),
    ('v', "A|B|I|A(I)|B(e)"),
    ('n', "1|2|3|7|.5|12.25|0"),
];

const CAL: Rules = &[
    (
        'p',
        "DEFINE F[X] = e\nDEFINE G[A,X]: TO STEP 4.1\nFORM 1:\nV %%%%%.%% ########\n\
         1.1 s\n1.2 s\n1.3 s\n2.1 s\n2.2 s\n3.1 s\n3.2 s\n3.3 TYPE A, B\n4.1 s\n4.2 RETURN e\n\
         A = 1 WHERE B = 2 & I = 3 & X = 4\nC(I) = I FOR I = -9 TO 30\nOPEN DISPLAY 1\n\
         DO PART 1, FOR J = 1, 2\nTO STEP 2.1",
    ),
    ('s', "c|c|c m|c m m|TO STEP t IF e|DONE IF e|PAUSE IF e"),
    (
        'c',
        "SET v = e|SET v = e|TYPE e, e|TYPE IN FORM 1: e|DO PART 3|DO STEP t|DEMAND v|PLOT: e, e",
    ),
    ('m', "IF e|UNLESS e|FOR I = e TO n|FOR v = n BY n TO n, n|WHERE v = e|UNTIL (X ← X + 1) > n"),
    ('t', "3.3|3.2|3.1|2.2|2.1"),
    ('e', "a|a + a|a - a|a*a|a/n|a MOD n|a^n|(a < a)|(a # a AND a OR NOT a)|-a"),
    ('a', "n|v|v|(e)|(v ← e)|(IF e THEN e ELSE e)|SUM(I = 1 TO n: e)|MAX(e, e)|F[e]|G[v]|SIN(e)|$"),
    ('v', "A|B|I|X|C(I)|C(n)"),
    ('n', "1|2|3|7|.5|12.25"),
];

const DIAL: Rules = &[
    (
        'p',
        "TITLE MADE\nBEGIN NEW A, B, I, C[9], D[3,3], P, F; DISPLAY PROCEDURE 50: S;\n\
         P ← 'NEW A; s; e';\nS ← 'g; g; g';\nF ← 'WINDOW S AT e, e SIZE 200 AS 1';\n\
         s; s; FRAME F; s;\nDURING 1 DO BEGIN ON NUM DO s; ON PFLAG DO s END;\n\
         ENTERING 2 DO s; DURING 2 DO ON CHAR DO BEGIN s; ENTER 1 END\nEND",
    ),
    (
        's',
        "v ← e|v ← e|TYPE e, NEWLINE|BEGIN s; s END|(IF e THEN (s) ELSE s)|P[e]|FRAME F|DELETE F|\
         FOR I ← e STEP n UNTIL n DO s|WHILE (B ← B + 1) < n DO s|ENTER 2|SET FLAG n|PAUSE n",
    ),
    ('g', "LINE e, e|MOVE TO e, e|DISPLAY e AT e, e|IF SSIZE > 99 THEN S AT e, e SIZE 20|v ← e"),
    ('e', "a|a + a|a - a|a*a|a/n|(a < a)|(a = a OR NOT a > a)|(-a)"),
    ('a', "n|v|v|(e)|(v ← e)|(IF e THEN e ELSE e)|P[e]|INVAL"),
    ('v', "A|B|I|C[n]|D[2, 1]|C[I]"),
    ('n', "1|2|3|7|9"),
];

pub(crate) fn program(language: Language, choices: &[u8]) -> String {
    let rules = match language {
        Language::Cal => CAL,
        Language::Focal => FOCAL,
        Language::Dial => DIAL,
    };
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
