//! The views in Russian.

use egui::{Key, Modifiers, PointerButton};
use ferrule_device_catalog::Catalog;
use ferrule_translation::Language;

use crate::user::User;

const PROGRAM: &str =
    "PROGRAM PLC_PRG\nVAR\n    level : REAL;\n    count : INT;\nEND_VAR\ncount := count + 1;\nEND_PROGRAM\n";

impl User {
    fn turn_to(&mut self, language: Language) {
        self.harness.state_mut().as_mut().unwrap().set_system_language(language);
        self.harness.run_steps(2);
    }

    fn see_all(&mut self, names: &[&str]) {
        names.iter().for_each(|name| self.see_exactly(name));
    }
}

#[test]
fn the_hardware_editors_speak_russian() {
    let mut user = User::with_program(PROGRAM);
    user.open("Bus");
    user.see("Poll interval: ");
    user.turn_to(Language::Russian);
    user.see_all(&["Крейты", "Добавить крейт в Bus", "Crate0 с адресом 0"]);
    assert!(user.see("Интервал опроса: ").ends_with(" мс"));

    user.open("Crate0");
    user.see_all(&["Модули", "Модуль AI1", "Адрес Crate0"]);
    user.click("Добавить модуль в Crate0");
    user.see_all(&["Добавить в Crate0", "Поиск моделей", "Вид: Все"]);
    user.click("Закрыть");

    user.open("MainTask");
    user.see_all(&["Конфигурация", "Выполняется с постоянным интервалом.", "Добавить программу"]);
    user.click("Монитор задач");
    user.see_all(&["Общие переменные"]);
}

#[test]
fn a_choice_and_a_mapping_are_entered_in_russian_and_saved_as_keys() {
    let mut user = User::with_program(PROGRAM);
    user.turn_to(Language::Russian);
    user.open("AI1");
    user.fill("Переменная, AI1.ch1.Value", "PLC_PRG.level\n");

    let catalog = Catalog::builtin();
    let parameters = catalog.find("R500 AI 08 041").unwrap().channel_parameters();
    let parameter = parameters.iter().find(|parameter| parameter.label.ru == "Тип передаваемой величины").unwrap();
    let wanted = parameter.choices.iter().find(|choice| choice.label.ru == "Инженерная").unwrap();
    let cell = format!("{}, AI1.ch2", parameter.label.ru);
    user.click("Каналы");
    user.click(&cell);
    user.write(&format!("{}\n", wanted.label.ru));
    assert_eq!(user.value(&cell), wanted.label.ru);

    user.turn_to(Language::English);
    user.save();
    assert_eq!(user.saved("AI1", &format!("ch2.{}", parameter.key)), wanted.key);
    assert_eq!(user.saved("AI1", "io.ch1"), "PLC_PRG.level");
}

/// A table enters the label that it shows, so each must lead back to its own key.
#[test]
fn every_russian_label_of_a_choice_names_that_choice() {
    for device in Catalog::builtin().devices() {
        for parameter in
            device.parameters.iter().chain(device.channels.iter().flat_map(|group| group.parameters.iter()))
        {
            for choice in parameter.choices.iter() {
                let found = parameter.choice(&choice.label.ru).map(|found| &found.key);
                assert_eq!(found, Some(&choice.key), "{} of {}", parameter.key, device.model);
            }
        }
    }
}

#[test]
fn an_import_takes_the_separator_by_its_russian_name() {
    let mut user = User::with_program(PROGRAM);
    user.turn_to(Language::Russian);
    user.open("AI1");
    user.click("Экспорт…");
    user.click("Формат");
    user.click("CSV с точками с запятой");
    user.click("Экспорт");
    user.see("Экспортировано в ");
    assert!(user.file("AI1-io.csv").contains("//Mapped variable;"));

    for (separator, outcome) in [("точка с запятой", "ничего не меняет"), ("табуляция", "нельзя импортировать")]
    {
        user.click("Импорт…");
        user.click("Разделитель");
        user.click(separator);
        user.click("Просмотр");
        user.see(outcome);
        user.press(Key::Escape);
    }
}

#[test]
fn a_value_is_forced_and_released_in_russian() {
    let mut user = User::with_program(PROGRAM);
    user.simulate();
    user.turn_to(Language::Russian);
    user.see_all(&["Вкладка Список 1", "Фильтр полевых сигналов", "Столбец Комментарий"]);
    user.fill("Переменная, новая строка наблюдения", "PLC_PRG.level\n");
    user.fill("Подготовлено, PLC_PRG.level", "2.5\n");
    user.click("Фикс. PLC_PRG.level");
    user.see("PLC_PRG.level = 2.5, зафиксировано");

    let cell = user.place("Подготовлено, PLC_PRG.level");
    user.click_at(cell.center(), PointerButton::Secondary);
    user.click("Снять фиксацию");
    user.see_no(", зафиксировано");

    user.click("Переменная, PLC_PRG.level");
    user.chord(Modifiers::ALT, Key::Enter);
    user.see_all(&["Добавить в трассировку", "Убрать из наблюдения"]);
}
