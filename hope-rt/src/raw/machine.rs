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

/// Tells the compiler to lay out the branch that calls this, and save registers for it, away from
/// the other. rustc sees only a call that is on every path through the branch, for every type.
#[cold]
#[inline]
pub(super) fn seldom() {}

/// Ends the process. A call of `abort` would cost each caller a frame, and code to unwind it.
#[inline(always)]
pub(super) fn trap() -> ! {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: the instruction only raises a fault.
    unsafe {
        ::std::arch::asm!("ud2", options(noreturn, nomem, nostack))
    }
    #[cfg(not(target_arch = "x86_64"))]
    {
        #[cold]
        extern "C" fn abort() -> ! {
            ::std::process::abort()
        }
        abort()
    }
}

/// Starts to fetch memory that will soon be needed. Any address will do.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn prefetch<T>(address: *const T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every such processor has the instruction, and it never faults.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(address.cast())
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}

/// Whether the system would give this much memory now.
#[cfg(all(feature = "stacker", not(target_family = "wasm")))]
pub(crate) fn can_allocate(bytes: usize) -> bool {
    use std::alloc::{GlobalAlloc, Layout, System};
    let Ok(layout) = Layout::array::<u8>(bytes.max(1)) else { return false };
    // SAFETY: the size is not zero, and only what was allocated is freed.
    unsafe {
        let start = ::std::hint::black_box(System.alloc(layout));
        (!start.is_null()).then(|| System.dealloc(start, layout)).is_some()
    }
}

thread_local! {
    static LAST_WORK: ::std::cell::Cell<Option<fn()>> = const { ::std::cell::Cell::new(None) };
}

/// From the destructor of a thread-local variable, has `work` run after those of all the others.
/// Only Linux and Windows offer such a moment.
pub(super) fn after_thread_locals(work: fn()) {
    LAST_WORK.set(Some(work));
    #[cfg(target_os = "linux")]
    {
        use std::ffi::{c_int, c_uint, c_void};
        type Destructor = extern "C" fn(*mut c_void);
        unsafe extern "C" {
            fn pthread_key_create(key: *mut c_uint, destructor: Destructor) -> c_int;
            fn pthread_setspecific(key: c_uint, value: *const c_void) -> c_int;
        }
        extern "C" fn at_exit(_: *mut c_void) {
            LAST_WORK.take().into_iter().for_each(|work| work());
        }
        static KEY: ::std::sync::OnceLock<Option<c_uint>> = ::std::sync::OnceLock::new();
        // SAFETY: the key is set only if it was made, to a value that is never read.
        unsafe {
            let make = |mut key| (pthread_key_create(&mut key, at_exit) == 0).then_some(key);
            if let Some(key) = *KEY.get_or_init(|| make(0)) {
                pthread_setspecific(key, ::std::ptr::dangling());
            }
        }
    }
    #[cfg(windows)]
    {
        type Callback = extern "system" fn(*mut u8, u32, *mut u8);
        extern "system" fn on_event(_: *mut u8, event: u32, _: *mut u8) {
            const THREAD_DETACH: u32 = 3;
            if event == THREAD_DETACH {
                LAST_WORK.take().into_iter().for_each(|work| work());
            }
        }
        // The loader calls these in the order of their sections, and std's is in `.CRT$XLB`.
        #[unsafe(link_section = ".CRT$XLY")]
        #[used]
        static CALLBACK: Callback = on_event;
        ::std::hint::black_box(&CALLBACK);
    }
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
        unsafe { discard(start, end - start) }
    }
    loop {
        ::std::thread::park();
    }
}

/// Lets the kernel take back whole pages, which keep their addresses.
///
/// # Safety
/// Nothing needs what they hold.
pub(super) unsafe fn discard(start: usize, length: usize) {
    // SAFETY: as the caller promises.
    unsafe { advise(start, length, Advice::Discard) }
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
