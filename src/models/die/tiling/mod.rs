//! The die as a mesh of tiles.

mod adjacency;
mod by_name;
mod detection;
mod families;
mod mesh;
mod named_cores;
mod read;
mod routers;

pub use mesh::Tile;
pub(crate) use mesh::Tiling;
