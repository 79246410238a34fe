//! The patterns that `runtime/editing.asm` edits by. Their templates come from the native editor.

use cobol_rt::edit::{Editor, edit_text};
use cobol_rt::picture::{Picture, Symbol};
use cobol2rs_model::program::Editing;

use super::{Lowering, pool};

/// The longest numeric-edited item.
const LONGEST: usize = 120;

/// The positions that leading zeros give up: from the first `Z`, `*` or floating symbol, through
/// the inserted characters that follow, to a `9` or the decimal point.
fn suppression(picture: &Picture) -> (usize, usize) {
    let suppresses = |symbol| {
        picture.floating() == Some(symbol) || matches!(symbol, Symbol::Suppress | Symbol::Asterisk)
    };
    let stops = |symbol: &Symbol| {
        matches!(
            symbol,
            Symbol::Digit | Symbol::Point | Symbol::AssumedPoint | Symbol::Scaling
        )
    };
    let (mut from, mut to, mut at) = (None, 0, 0);
    for symbol in picture.symbols().take_while(|symbol| !stops(symbol)) {
        if suppresses(symbol) {
            from.get_or_insert(at);
        }
        at += symbol.width();
        if from.is_some() && (suppresses(symbol) || symbol.insertion(picture.options()).is_some()) {
            to = at;
        }
    }
    (from.unwrap_or(0), to)
}

impl Lowering<'_> {
    pub(super) fn edited_description(&mut self, editing: &Editing) -> String {
        let picture = &editing.picture;
        if picture.size() > LONGEST {
            self.refuse(format!(
                "a numeric-edited item of more than {LONGEST} characters"
            ));
            return String::new();
        }
        let editor = Editor::new(picture);
        let edited = |units| {
            let mut shown = vec![0; picture.size()];
            editor.edit(units, &mut shown);
            shown
        };
        // The positions where 11...1 and 22...2 differ are those of the digits.
        let ones = (10i128.pow(picture.digits()) - 1) / 9;
        let [positive, negative] = [1, -1].map(|sign| {
            let pairs = edited(sign * ones).into_iter().zip(edited(sign * 2 * ones));
            self.pool.text(
                &pairs
                    .map(|(one, two)| if one == two { one } else { 0 })
                    .collect::<Vec<_>>(),
            )
        });
        let zero = self.pool.text(&edited(0));

        let (from, to) = suppression(picture);
        let fill = if picture.contains(Symbol::Asterisk) {
            b'*'
        } else {
            b' '
        };
        let [plus, minus] = match picture.floating() {
            Some(Symbol::Plus) => *b"+-",
            Some(Symbol::Minus) => *b" -",
            Some(_) => [editing.currency; 2],
            None => [0; 2],
        };
        let hides_places = [Symbol::Zero, Symbol::AssumedPoint, Symbol::Scaling]
            .iter()
            .any(|&symbol| picture.contains(symbol));
        let point = if hides_places {
            0
        } else {
            picture.options().point()
        };
        let letters = [(Symbol::Credit, b'C'), (Symbol::Debit, b'D')];
        let letter = letters
            .iter()
            .find(|(symbol, _)| picture.contains(*symbol))
            .map_or(b'-', |found| found.1);
        let pattern = pool::words(&format!("{positive},{negative},{zero}"))
            + &pool::bytes(&format!(
                "{from},{to},{fill},{plus},{minus},{point},{letter}"
            ));
        let pattern = self.pool.constant("pattern", "", pattern);
        pool::bytes(&format!("Signed,{},{}", picture.digits(), picture.scale()))
            + &pool::words(&pattern)
    }

    pub(super) fn edited_text_description(&mut self, editing: &Editing) -> String {
        let size = editing.picture.size().min(super::storage::LARGEST as usize);
        let mut template = vec![0; size];
        edit_text(&editing.picture, &vec![0; size], &mut template);
        let template = self.pool.text(&template);
        pool::bytes("0,0,0") + &pool::words(&template)
    }
}
