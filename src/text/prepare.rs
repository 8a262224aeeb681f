//! What is done to texts before they are compared: normalizing, stripping and sorting words.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;
use unicode_properties::{GeneralCategoryGroup, UnicodeGeneralCategory};

use super::{case, symbol, unit};

/// Letters whose accent is a stroke, which Unicode does not take apart, and those without it.
const STROKED: &str = "øØłŁđĐħĦŧŦ";
const UNSTROKED: &str = "oOlLdDhHtT";

#[derive(Clone, Copy, Default)]
pub struct Preparation {
    pub normalizes: bool,
    /// The case stays, for showing, but must not decide how a text is composed or sorted.
    pub ignores_case: bool,
    pub strips_accents: bool,
    pub strips_punctuation: bool,
    pub strips_spaces: bool,
    pub strips_ends: bool,
    pub sorts_words: bool,
    /// Words are sorted and spaces stripped within each line.
    pub keeps_lines: bool,
}

impl Preparation {
    #[inline]
    pub fn apply<'a>(&self, text: Cow<'a, [u8]>) -> Cow<'a, [u8]> {
        let strips = self.strips_accents
            || self.strips_punctuation
            || self.strips_spaces
            || self.strips_ends;
        if self.normalizes || strips || self.sorts_words { self.change(text) } else { text }
    }

    fn change<'a>(&self, mut text: Cow<'a, [u8]>) -> Cow<'a, [u8]> {
        if self.strips_accents && !text.is_ascii() {
            text = rewritten(&text, |valid, out| out.extend(without_accents(valid))).into();
        }
        if self.strips_punctuation {
            let is_kept = |character: &char| !is_punctuation(*character);
            text = rewritten(&text, |valid, out| out.extend(valid.chars().filter(is_kept))).into();
        }
        if self.normalizes && !text.is_ascii() {
            text = unit::composed(&text).map_or(text, Cow::Owned);
            if self.ignores_case {
                text = rewritten(&text, compose_in_either_case).into();
            }
        }
        if self.sorts_words || self.strips_spaces || self.strips_ends {
            let lines = text.split(|&byte| self.keeps_lines && byte == b'\n');
            text = lines.map(|line| self.rejoined(line)).collect::<Vec<_>>().join(&b'\n').into();
        }
        text
    }

    fn rejoined(&self, text: &[u8]) -> Vec<u8> {
        if !self.sorts_words && !self.strips_spaces {
            let span = unit::words(text).reduce(|first, last| first.start..last.end);
            return text[span.unwrap_or_default()].to_vec();
        }
        let mut words: Vec<&[u8]> = unit::words(text).map(|word| &text[word]).collect();
        if self.sorts_words && self.ignores_case {
            let folded = |word| symbol::all(word).map(case::fold);
            words.sort_by(|a, b| folded(a).cmp(folded(b)));
        } else if self.sorts_words {
            words.sort_unstable();
        }
        words.join(if self.strips_spaces { &b""[..] } else { b" " })
    }
}

/// `text` with each valid stretch as `rewrite` appends it. Bytes that are not UTF-8 stay.
fn rewritten(text: &[u8], rewrite: impl Fn(&str, &mut String)) -> Vec<u8> {
    let (mut all, mut stretch) = (Vec::with_capacity(text.len()), String::new());
    for chunk in text.utf8_chunks() {
        rewrite(chunk.valid(), &mut stretch);
        all.extend_from_slice(stretch.as_bytes());
        all.extend_from_slice(chunk.invalid());
        stretch.clear();
    }
    all
}

fn is_punctuation(character: char) -> bool {
    !character.is_ascii_alphanumeric()
        && character.general_category_group() == GeneralCategoryGroup::Punctuation
}

/// Drops the marks that writers often leave out: those of Latin, Greek and Cyrillic, and the points of
/// Hebrew and Arabic. In other scripts, a mark is a vowel or makes another letter.
fn without_accents(text: &str) -> impl Iterator<Item = char> {
    let is_accent = |mark: char| {
        is_combining_mark(mark)
            && matches!(mark, '\u{300}'..='\u{670}' | '\u{1AB0}'..='\u{1AFF}' | '\u{1DC0}'..='\u{1DFF}' | '\u{FE20}'..='\u{FE2F}')
    };
    let unstroked = |letter| {
        let mut pairs = STROKED.chars().zip(UNSTROKED.chars());
        pairs.find(|&(stroked, _)| stroked == letter).map_or(letter, |(_, plain)| plain)
    };
    text.nfd().filter(move |&character| !is_accent(character)).map(unstroked).nfc()
}

/// Some letters take an accent into one character in only one of their cases: `ΐ` has no capital but
/// `Ϊ` and an accent. So that case folding finds such texts equal (Unicode's canonical caseless match),
/// a letter that still has marks after it changes to the case that composes best.
fn compose_in_either_case(mut text: &str, out: &mut String) {
    while let Some(letter) = text.chars().next() {
        let marks = &text[letter.len_utf8()..];
        let marks_len = marks.find(|next| !is_combining_mark(next)).unwrap_or(marks.len());
        let (marked, rest) = text.split_at(letter.len_utf8() + marks_len);
        let best = if marks_len > 0 { best_composed(marked) } else { None };
        out.push_str(best.as_deref().unwrap_or(marked));
        text = rest;
    }
}

/// The shortest form of a letter and its marks in any case, unless `marked` folds as that does.
fn best_composed(marked: &str) -> Option<String> {
    let mut parts = marked.nfd();
    let variants = case::variants(parts.next()?.into());
    let marks: String = parts.collect();
    let forms = (variants.into_iter().filter_map(char::from_u32))
        .map(|letter| std::iter::once(letter).chain(marks.chars()).nfc().collect::<String>());
    let folded = |form: &str| Vec::from_iter(form.chars().map(|part| case::fold(part.into())));
    forms.min_by_key(|form| form.chars().count()).filter(|best| folded(best) != folded(marked))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn prepared(preparation: Preparation, text: &str) -> String {
        String::from_utf8(preparation.apply(text.as_bytes().into()).into_owned()).unwrap()
    }

    #[test]
    fn accents_go_and_vowel_signs_stay() {
        let strip = Preparation { strips_accents: true, ..Preparation::default() };
        assert_eq!(prepared(strip, "Łódź e\u{301} Việt ά"), "Lodz e Viet α");
        assert_eq!(prepared(strip, "किताब が 한"), "किताब が 한");
    }

    #[test]
    fn words_are_sorted_as_they_will_be_compared() {
        let sort = Preparation { sorts_words: true, ..Preparation::default() };
        assert_eq!(prepared(sort, " b\n a  C"), "C a b");
        let sort = Preparation { ignores_case: true, strips_punctuation: true, ..sort };
        assert_eq!(prepared(sort, "«b», a C+"), "a b C+");
        let sort = Preparation { strips_spaces: true, keeps_lines: true, ..sort };
        assert_eq!(prepared(sort, "d c\nb a\n"), "cd\nab\n");
    }

    #[test]
    fn every_composed_letter_matches_its_parts_in_the_other_case() {
        let both = Preparation { normalizes: true, ignores_case: true, ..Preparation::default() };
        let key = |text: &str| {
            Vec::from_iter(prepared(both, text).chars().map(|it| case::fold(it.into())))
        };
        for letter in ('\u{C0}'..'\u{2000}').filter(|letter| letter.nfd().count() > 1) {
            assert_eq!(prepared(both, &letter.to_string()).chars().count(), letter.nfc().count());
            let parts: Vec<char> = letter.nfd().collect();
            let others = case::variants(parts[0].into()).into_iter().filter_map(char::from_u32);
            // The iota that is written below a letter has the same capital as ι, but is no letter.
            for other in others.filter(|&other| !is_combining_mark(other)) {
                let typed: String = [other].iter().chain(&parts[1..]).collect();
                assert_eq!(key(&typed), key(&letter.to_string()), "{letter}");
            }
        }
    }
}
