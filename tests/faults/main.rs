//! Safe programs that once broke the runtime. The argument picks one, which asserts what it should see.
#![forbid(unsafe_code)]

mod functions;
mod heap;
mod hidden;
mod panics;
mod stacks;

/// A field of `/proc/self/stat`, numbered as in the manual.
fn statistic(field: usize) -> usize {
    let text = std::fs::read_to_string("/proc/self/stat").unwrap();
    text.rsplit(')').next().unwrap().split_whitespace().nth(field - 3).unwrap().parse().unwrap()
}

fn main() {
    match &*std::env::args().nth(1).unwrap() {
        "collecting" => panics::collecting(),
        "release_floor" => panics::release_floor(),
        "stale_error" => panics::stale_error(),
        "parked" => panics::parked(),
        "hidden_drop" => hidden::destructor(),
        "hidden_trace" => hidden::trace(),
        "deep" => stacks::deep(),
        "other_stack" => stacks::other_stack(),
        "small_stack" => stacks::small_stack(),
        "thread_exit" => stacks::thread_exit(),
        "heap" => heap::main(),
        other => panic!("no program is called {other}"),
    }
}
