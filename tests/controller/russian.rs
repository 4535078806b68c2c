//! A controller speaks English, and a client that is set to Russian shows its words in Russian.

use ferrule_runtime_link::{Mode, Reply, Request, Reset};
use ferrule_translation::Language;

use crate::breakpoints::{at, set};
use crate::rig::{Rig, ask, eventually};

const PROGRAM: &str = "PROGRAM PLC_PRG VAR stop : INT := 1; n : INT; s : STRING; END_VAR
n := 10 / stop;
END_PROGRAM";

#[test]
fn refusals_exceptions_and_the_log_are_shown_in_russian() {
    let rig = Rig::project(PROGRAM).loaded();
    let client = rig.client();
    Language::Russian.select();
    let refusal = |request| client.send(request).wait().unwrap_err().to_string();

    let points = vec![
        at(&client, 2, |rules| rules.message = "division by zero".into()),
        at(&client, 2, |rules| rules.condition = "n + ".into()),
    ];
    let states = set(&client, points);
    assert_eq!(
        ferrule_translation::received(states[1].refusal.as_ref().unwrap()),
        "условие: в конце ожидается значение"
    );
    rig.online("force PLC_PRG.stop=0 PLC_PRG.s='stop'").done();
    assert_eq!(
        refusal(Request::SetMode { mode: Mode::Operational }),
        "режим «Рабочий» недоступен, пока приложение не запущено; стоит точка останова; есть зафиксированная переменная"
    );
    ask(&client, Request::Start);
    let exception = eventually(|| client.status()?.exception);
    assert_eq!(exception.message, "division by zero");
    let failure = exception.to_string();
    assert!(failure.ends_with(": исключение в MainTask: деление на ноль"), "{failure}");
    assert_eq!(refusal(Request::Start), format!("перед новым запуском приложению нужен сброс; причина — {failure}"));
    ask(&client, Request::Reset { kind: Reset::Warm });

    let Reply::Log { entries } = ask(&client, Request::Log { after: 0 }) else { panic!() };
    assert!(entries.iter().all(|entry| entry.text.is_ascii()));
    let log: Vec<_> = entries.iter().map(|entry| entry.shown()).collect();
    let (english, russian): (Vec<_>, Vec<_>) = log.iter().partition(|text| text.is_ascii());
    assert_eq!(english, ["src/PLC_PRG.st:2: division by zero"], "only a log point's own words stay");
    for start in
        [&failure, "фиксация: PLC_PRG.stop = 0, PLC_PRG.s = 'stop' (пользователь ", "горячий сброс (пользователь "]
    {
        assert!(russian.iter().any(|text| text.starts_with(start)), "{start} is not in {log:#?}");
    }
}
