//! Logging in to a controller, and trusting its certificate.

use anyhow::{Context, Result, ensure};
use ferrule_runtime_link::{DEFAULT_PORT, KnownControllers, LinkError, Login, Trust, with_port};
use ferrule_translation::tr;

use crate::window::dialog::{Dialog, Input};
use crate::window::paths;
use crate::window::shell::Shell;

/// Asks where to log in, and as whom. `error` is why the last try failed.
pub fn ask(shell: &mut Shell, error: Option<String>) {
    let text = tr!(
        "A controller is a computer that runs `ferrule runtime`. Its address is HOST or HOST:PORT; the usual port is {DEFAULT_PORT}."
    );
    let dialog = Dialog::new(tr!("Log in to a controller"), text)
        .field(tr!("Address"), Input::Text, &shell.preferences.address)
        .field(tr!("User"), Input::Text, &shell.preferences.user)
        .field(tr!("Password"), Input::Password, "")
        .error(error);
    shell.ask(dialog.bench_button(tr!("Connect"), |bench, shell, values| {
        let (address, user) = (values[0].trim().to_owned(), values[1].trim().to_owned());
        ensure!(!address.is_empty() && !user.is_empty(), tr!("type the controller's address and your user name"));
        let known = known(shell);
        let fingerprint = known.find(&address).with_context(|| tr!("cannot read {}", known.path.display()))?;
        let trust = fingerprint.map_or(Trust::Nothing, Trust::Only);
        bench.connect(
            Login { address: with_port(&address), user: user.clone(), password: values[2].clone(), trust },
            None,
            shell,
        );
        (shell.preferences.address, shell.preferences.user) = (address, user);
        Ok(())
    }));
}

/// Asks about a certificate that is seen for the first time, or else says why the login failed.
pub fn failed(login: Login, error: LinkError, shell: &mut Shell) {
    match error {
        LinkError::Untrusted { address, found } => {
            let text = tr!("This is the first login at {address}, and your password has not been sent yet. \
                 The controller's certificate has this fingerprint:\n\n{found}\n\n\
                 Trust it only if `ferrule runtime` printed the same one when it started.");
            let dialog = Dialog::new(tr!("Trust this controller?"), text).grave();
            shell.ask(dialog.bench_button(tr!("Trust and log in"), move |bench, shell, _| -> Result<()> {
                let known = known(shell);
                known.remember(&address, found).with_context(|| tr!("cannot write {}", known.path.display()))?;
                bench.connect(Login { trust: Trust::Only(found), ..login.clone() }, None, shell);
                Ok(())
            }));
        }
        LinkError::CertificateChanged { .. } => {
            let file = paths::shown(&known(shell).path);
            ask(shell, Some(tr!("{error}. If you have replaced the controller, remove its line from {file}.")));
        }
        _ => ask(shell, Some(error.to_string())),
    }
}

fn known(shell: &Shell) -> KnownControllers {
    KnownControllers { path: shell.environment.known_controllers.clone() }
}
