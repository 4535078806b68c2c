use std::fmt::{self, Debug, Display};
use std::io;
use std::str::FromStr;

use ferrule_translation::tr;
use ring::rand::{SecureRandom, SystemRandom};

/// A controller's self-signed certificate and its private key, both in DER.
#[derive(Clone)]
pub struct Identity {
    pub certificate: Vec<u8>,
    pub key: Vec<u8>,
}

impl Identity {
    /// Makes a new key and a certificate for it.
    pub fn generate() -> io::Result<Self> {
        let make = || {
            let key = rcgen::KeyPair::generate()?;
            let mut parameters = rcgen::CertificateParams::new(["ferrule-controller".to_owned()])?;
            parameters.distinguished_name.push(rcgen::DnType::CommonName, "Ferrule controller");
            let certificate = parameters.self_signed(&key)?.der().to_vec();
            Ok::<_, rcgen::Error>(Self { certificate, key: key.serialize_der() })
        };
        make().map_err(io::Error::other)
    }

    /// What clients know the controller by.
    pub fn fingerprint(&self) -> Fingerprint {
        Fingerprint::of(&self.certificate)
    }
}

/// The SHA-256 of a certificate. It is written as OpenSSL writes it: `3F:A0:…`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Fingerprint([u8; 32]);

impl Fingerprint {
    pub(crate) fn of(certificate: &[u8]) -> Self {
        let mut bytes = [0; 32];
        bytes.copy_from_slice(ring::digest::digest(&ring::digest::SHA256, certificate).as_ref());
        Self(bytes)
    }
}

impl Display for Fingerprint {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0.map(|byte| format!("{byte:02X}")).join(":"))
    }
}

impl Debug for Fingerprint {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, out)
    }
}

impl FromStr for Fingerprint {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let bytes: Option<Vec<_>> = text.split(':').map(|pair| u8::from_str_radix(pair, 16).ok()).collect();
        let bytes = bytes.and_then(|bytes| bytes.try_into().ok());
        bytes.map(Self).ok_or_else(|| tr!("`{text}` is not a certificate's fingerprint"))
    }
}

/// A password that nobody has to type.
pub fn random_password() -> io::Result<String> {
    let mut bytes = [0; 24];
    SystemRandom::new().fill(&mut bytes).map_err(|_| io::Error::other(tr!("the system gives no random numbers")))?;
    Ok(bytes.map(|byte| format!("{byte:02x}")).concat())
}
