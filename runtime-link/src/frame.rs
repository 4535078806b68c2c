//! A frame is its length, in four bytes with the most significant first, and MessagePack with named fields.

use std::io::{Error, ErrorKind, Result};

use ferrule_translation::tr;
use serde::Serialize;
use serde::de::DeserializeOwned;
use tokio::io::{AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt};
use tokio::time::timeout;

use crate::wire::SILENCE;

/// The longest frame from someone who has not logged in.
pub const LONGEST_GREETING: usize = 4096;
/// The longest frame of all.
pub const LONGEST: usize = 256 << 20;
/// Enough for the most deeply nested value.
const DEEPEST: usize = 256;
const CHUNK: usize = 64 << 10;

pub fn encode(message: &impl Serialize) -> Result<Vec<u8>> {
    let mut frame = vec![0; 4];
    rmp_serde::encode::write_named(&mut frame, message).map_err(Error::other)?;
    let length = frame.len() - 4;
    if length > LONGEST {
        return Err(too_long(length, LONGEST));
    }
    frame[..4].copy_from_slice(&(length as u32).to_be_bytes());
    Ok(frame)
}

pub fn decode<Message: DeserializeOwned>(body: &[u8]) -> Result<Message> {
    let mut decoder = rmp_serde::Deserializer::from_read_ref(body);
    decoder.set_max_depth(DEEPEST);
    Message::deserialize(&mut decoder).map_err(|error| Error::new(ErrorKind::InvalidData, error))
}

/// Sends an encoded frame. A slow link may take any time, but one that stands still is lost.
pub async fn write(stream: &mut (impl AsyncWrite + Unpin), frame: &[u8]) -> Result<()> {
    for chunk in frame.chunks(CHUNK) {
        unless_silent(stream.write_all(chunk)).await?;
    }
    unless_silent(stream.flush()).await
}

pub async fn send(stream: &mut (impl AsyncWrite + Unpin), message: &impl Serialize) -> Result<()> {
    write(stream, &encode(message)?).await
}

/// The body of the next frame. Memory grows with what arrives, not with what the length claims.
pub async fn read(stream: &mut (impl AsyncRead + Unpin), longest: usize) -> Result<Vec<u8>> {
    let length = unless_silent(stream.read_u32()).await? as usize;
    if length > longest {
        return Err(too_long(length, longest));
    }
    let mut body = Vec::new();
    while body.len() < length {
        let start = body.len();
        body.resize(length.min(start + CHUNK), 0);
        unless_silent(stream.read_exact(&mut body[start..])).await?;
    }
    Ok(body)
}

pub async fn unless_silent<T>(transfer: impl Future<Output = Result<T>>) -> Result<T> {
    match timeout(SILENCE, transfer).await {
        Ok(Err(error)) if error.kind() == ErrorKind::UnexpectedEof => {
            Err(Error::new(ErrorKind::UnexpectedEof, tr!("the other end closed the connection")))
        }
        Ok(result) => result,
        Err(_) => Err(Error::new(ErrorKind::TimedOut, tr!("no answer for {} s", SILENCE.as_secs()))),
    }
}

fn too_long(length: usize, longest: usize) -> Error {
    Error::new(ErrorKind::InvalidData, tr!("a message of {length} bytes is over the limit of {longest}"))
}
