//! What a controller says. It writes English, since all its users share its log, so its words are recognised here.

use std::cell::RefCell;
use std::collections::HashMap;

use crate::{Language, reader};

const MOST_REMEMBERED: usize = 4096;

thread_local! {
    /// A view asks about the same text in every frame.
    static KNOWN: RefCell<HashMap<String, String>> = RefCell::default();
}

/// A controller's message in the thread's language. What is not recognised, and every name and value in it, stays as it is.
///
/// The messages are those of `controller.po`. One that takes another message must call its place `{cause}`, `{what}`,
/// `{exception}` or `{fault}`: what stands in any other place counts as a name or a value.
pub fn received(english: &str) -> String {
    if Language::current() == Language::English {
        return english.into();
    }
    KNOWN.with_borrow_mut(|known| {
        if known.len() > MOST_REMEMBERED {
            known.clear();
        }
        known.entry(english.into()).or_insert_with(|| reader::translated(english)).clone()
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::template::{Piece, pieces};
    use crate::{CONTROLLER, translate};

    #[track_caller]
    fn check(english: &str, russian: &str) {
        assert_eq!(Language::English.during(|| received(english)), english);
        Language::Russian.select();
        assert_eq!(received(english), russian);
        assert_eq!(received(russian), russian, "a second pass changes nothing");
    }

    fn filled(template: &str, inner: &str) -> String {
        let part = |piece| match piece {
            Piece::Text(words) => words.to_owned(),
            Piece::Value(key) if reader::Place::of(&key) == reader::Place::Value => format!("v_{key}"),
            Piece::Value(_) => inner.to_owned(),
        };
        pieces(template).map(part).collect()
    }

    #[test]
    fn every_message_of_the_catalog_is_recognised() {
        Language::Russian.select();
        let (inner, mut wrong) = ("the controller has no application", Vec::new());
        for entry in rspolib::pofile(CONTROLLER).unwrap().entries {
            let found = received(&filled(&entry.msgid, inner));
            wrong.extend((found != filled(translate(&entry.msgid), translate(inner))).then_some((entry.msgid, found)));
        }
        assert_eq!(wrong, []);
    }

    #[test]
    fn causes_are_translated_at_any_depth() {
        check(
            "online change by Ann Lee failed: an online change is not possible, because FB_Reinit fails: \
             src/my valve.st:4:9: exception: division by zero; make a full download",
            "онлайн-изменение (пользователь Ann Lee) — не выполнено: онлайн-изменение невозможно, так как ошибка в \
             FB_Reinit: src/my valve.st:4:9: исключение: деление на ноль; выполните полную загрузку",
        );
        check(
            "Operational mode is not possible while a breakpoint is set, and a variable is forced, and a step has not ended",
            "режим «Рабочий» недоступен, пока стоит точка останова; есть зафиксированная переменная; не закончен шаг",
        );
        check(
            "`PLC_PRG.level`: 70000 is outside the range of INT, -32768 to 32767",
            "`PLC_PRG.level`: 70000 вне диапазона INT: от -32768 до 32767",
        );
        check(
            "the condition: `+` is not defined for a number and BOOL",
            "условие: операция `+` не определена для операндов: число и BOOL",
        );
    }

    #[test]
    fn exceptions_keep_their_place_task_and_instance() {
        check(
            "a.st:7:5: exception in stop: index -1 is outside the bounds 0..9, in the instance PLC_PRG.pumps[1, 2]",
            "a.st:7:5: исключение в stop: индекс -1 вне границ 0..9, в экземпляре PLC_PRG.pumps[1, 2]",
        );
        check(
            "watchdog: the code ran for longer than T#1s; look for a loop that does not end, \
             or give it more time: it overran in 3 scans in a row",
            "сторожевой таймер: код выполнялся дольше T#1s; поищите цикл, который не заканчивается, \
             либо дайте больше времени; циклов с превышением подряд: 3",
        );
    }

    #[test]
    fn lists_keep_their_variables() {
        check(
            "set to their initial values: start, GVL.a[1, 2] (its new elements), stop and 21 more",
            "получают начальные значения: start, GVL.a[1, 2] (новые элементы), stop и ещё 21",
        );
        check("release: stop, start by Ann", "снятие фиксации: stop, start (пользователь Ann)");
        check("no longer forced: download", "больше не зафиксированы: download");
        check("release: start by stop", "снятие фиксации: start (пользователь stop)");
        check("interval from 10ms to 20ms", "interval: было 10ms, стало 20ms");
    }

    #[test]
    fn names_and_values_that_read_like_messages_stay() {
        check(
            "force: s = 'it$'s: division by zero', w = \"a, a reset, b by c\" by admin",
            "фиксация: s = 'it$'s: division by zero', w = \"a, a reset, b by c\" (пользователь admin)",
        );
        check("`n`: `x: division by zero` is not a whole number", "`n`: `x: division by zero` — не целое число");
        check("`n`: `'a` is not a whole number", "`n`: `'a` — не целое число");
        check(
            "s changed from 'a to b' to 'up at 5' at after all.st:3:1",
            "значение s изменилось с 'a to b' на 'up at 5' в after all.st:3:1",
        );
        check("after all.st:3:1: exception: division by zero", "after all.st:3:1: исключение: деление на ноль");
    }

    #[test]
    fn the_words_of_the_system_and_of_newer_controllers_stay() {
        for text in
            ["", "Save", "denied by policy", "cannot turn x from a to b", "up, and down", "No such file (os error 2)"]
        {
            check(text, text);
        }
        check(
            "retained values cannot be stored: controller.db: access denied by policy",
            "не удаётся сохранить энергонезависимые значения: controller.db: access denied by policy",
        );
    }

    #[test]
    fn text_that_can_be_cut_in_countless_ways_comes_back() {
        for text in ["a b: ", "x y, ", "p from q to r by s failed: "].map(|piece| piece.repeat(4000 / piece.len())) {
            assert!(Language::Russian.during(|| received(&text)).len() >= text.len());
        }
    }
}
