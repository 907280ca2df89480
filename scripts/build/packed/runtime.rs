//! In place of the standard library's allocator and panics, which are larger than all the rest of the unpacker.

use core::alloc::{GlobalAlloc, Layout};
use core::arch::wasm32::{memory_grow, unreachable};

const PAGE_BYTES: usize = 65_536;

/// The module makes a few allocations, and is then thrown away. So each gets fresh pages, and none is freed.
struct FreshPages;

// SAFETY: new pages belong to nothing else, and a page is aligned for any type.
unsafe impl GlobalAlloc for FreshPages {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        match memory_grow(0, layout.size().div_ceil(PAGE_BYTES)) {
            usize::MAX => core::ptr::null_mut(),
            page => (page * PAGE_BYTES) as *mut u8,
        }
    }

    unsafe fn dealloc(&self, _: *mut u8, _: Layout) {}
}

#[global_allocator]
static ALLOCATOR: FreshPages = FreshPages;

#[panic_handler]
fn trap(_: &core::panic::PanicInfo) -> ! {
    unreachable()
}
