//! File previews under their first names.

use crate::formats::inspect::{FilePreview, preview};

#[deprecated = "renamed to `FilePreview`"]
pub type Glance = FilePreview;

#[deprecated = "renamed to `preview`"]
pub fn glance(text: &str, whole: bool) -> Result<FilePreview, String> {
    preview(text, whole)
}
