use ferrule_translation::{received, tr};

use crate::Fingerprint;

/// Why a link did not come about, has ended, or did not carry out a request.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum LinkError {
    #[error("{}: {}", tr!("cannot reach a controller at {address}"), received(cause))]
    Unreachable { address: String, cause: String },
    #[error("{}: {}", tr!("what answers at {address} is not a Ferrule controller"), received(cause))]
    NotAController { address: String, cause: String },
    #[error("{}", tr!("the controller at {address} is not trusted yet; its certificate has the fingerprint {found}"))]
    Untrusted { address: String, found: Fingerprint },
    #[error(
        "{}", tr!("the certificate of the controller at {address} has changed, so this may be another controller; \
         its fingerprint was {expected} and is now {found}"
    ))]
    CertificateChanged { address: String, expected: Fingerprint, found: Fingerprint },
    #[error("{}: {}", tr!("the controller at {address} refused the login"), received(cause))]
    LoginRefused { address: String, cause: String },
    #[error("{}: {}", tr!("the link to the controller at {address} is lost"), received(cause))]
    Lost { address: String, cause: String },
    /// The link stands, but the request was not carried out.
    #[error("{}", received(_0))]
    Refused(String),
}
