//! What only the processor and the kernel can do for us.

/// Roughly where the stack has got to. Taking a local's address would do, but it gives every
/// recursive function a frame and keeps the compiler from turning calls into jumps.
#[inline(always)]
pub(crate) fn stack_pointer() -> usize {
    let address: usize;
    #[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
    // SAFETY: copies one register to another.
    unsafe {
        ::std::arch::asm!("mov {}, rsp", out(reg) address, options(pure, nomem, preserves_flags, nostack));
    }
    #[cfg(not(all(target_arch = "x86_64", target_pointer_width = "64")))]
    {
        let marker = 0u8;
        address = &raw const marker as usize;
    }
    address
}

/// Asks for huge pages. A large heap is read at random, and misses the TLB at most steps without.
pub(super) fn prefer_huge_pages(start: *mut u8, length: usize) {
    // SAFETY: this advice changes no memory's contents.
    unsafe { advise(start as usize, length, Advice::HugePages) }
}

/// Stops a program's thread for good, and gives back the memory of its frames.
#[inline(never)]
pub(crate) fn abandon_stack() -> ! {
    const LARGEST_PAGE: usize = 64 << 10;
    let start = (stack_pointer() + LARGEST_PAGE).next_multiple_of(LARGEST_PAGE);
    let end = crate::stack::top_of_adopted() / LARGEST_PAGE * LARGEST_PAGE;
    if start < end {
        // SAFETY: an adopted stack holds only the frames of commands, which lend nothing to other
        // threads. These ones are older than ours, and are never returned to.
        unsafe { advise(start, end - start, Advice::Discard) }
    }
    loop {
        ::std::thread::park();
    }
}

enum Advice {
    Discard = 4,
    HugePages = 14,
}

/// # Safety
/// Nothing may read memory that is discarded. A refusal does no harm.
unsafe fn advise(start: usize, length: usize, advice: Advice) {
    #[cfg(target_os = "linux")]
    {
        use std::ffi::{c_int, c_void};
        unsafe extern "C" {
            fn madvise(start: *mut c_void, length: usize, advice: c_int) -> c_int;
        }
        // SAFETY: as the caller promises.
        unsafe { madvise(start as *mut c_void, length, advice as c_int) };
    }
    #[cfg(not(target_os = "linux"))]
    let _ = (start, length, advice);
}
