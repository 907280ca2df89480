//! Case folding.

#[deprecated = "use `str::to_lowercase`"]
pub fn fold_case(text: &str) -> String {
    text.to_lowercase()
}
