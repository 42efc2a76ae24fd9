//! What the fuzz targets share.

/// The file with its last 32 bytes made the digest of the others, so that a mutation gets past it.
pub fn resealed(file: &[u8]) -> Vec<u8> {
    let body = &file[..file.len().saturating_sub(32)];
    [body, blake3::hash(body).as_bytes()].concat()
}
