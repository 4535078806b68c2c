//! Data that is kept for a long time: a tag, a format number and a checksum, then MessagePack with named fields.

use ferrule_image::fingerprint;
use ferrule_translation::tr;
use serde::Serialize;
use serde::de::DeserializeOwned;

const FORMAT: u32 = 1;

/// What tells one kind of data from another.
pub type Tag = [u8; 8];

pub fn seal(tag: Tag, data: &impl Serialize) -> Result<Vec<u8>, String> {
    let body = rmp_serde::to_vec_named(data).map_err(|error| error.to_string())?;
    Ok([&tag[..], &FORMAT.to_le_bytes(), &fingerprint(&body).to_le_bytes(), &body].concat())
}

/// Reads what [`seal`] made, or says what is wrong with it.
pub fn open<Data: DeserializeOwned>(tag: Tag, bytes: &[u8]) -> Result<Data, String> {
    let rest = bytes.strip_prefix(&tag).ok_or(tr!("it is some other kind of file"))?;
    let header = rest.split_first_chunk().and_then(|(format, rest)| Some((format, rest.split_first_chunk()?)));
    match header.ok_or(tr!("it is cut short"))? {
        (format, _) if u32::from_le_bytes(*format) > FORMAT => Err(tr!("a newer release of Ferrule made it").into()),
        (_, (checksum, body)) if u64::from_le_bytes(*checksum) == fingerprint(body) => {
            rmp_serde::from_slice(body).map_err(|error| tr!("it is damaged: {error}"))
        }
        _ => Err(tr!("it is damaged or cut short: its checksum is wrong").into()),
    }
}
