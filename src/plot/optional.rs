//! Optional fields of pictures.

use serde::{Deserialize, Deserializer};

/// JavaScript omits a field also by setting it to `undefined`, which `#[serde(default)]` alone rejects.
pub fn or_default<'de, D: Deserializer<'de>, T: Deserialize<'de> + Default>(
    deserializer: D,
) -> Result<T, D::Error> {
    Ok(Option::deserialize(deserializer)?.unwrap_or_default())
}
