//! Keeps a tab that is pasted, where the terminal does not mark the paste.
//!
//! The line editor does not show what it has read ahead, so such a tab starts a completion like any
//! other. If the next key comes sooner than anyone types, the completion gives way to the tab.

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use rustyline::{
    Cmd, ConditionalEventHandler, Event, EventContext, KeyCode, KeyEvent, Modifiers, RepeatCount,
};

/// Keys that follow each other within this time have not been typed.
const BURST: Duration = Duration::from_millis(50);

/// Watches every key. Clones share what has been seen.
#[derive(Clone, Default)]
pub(super) struct PastedTabs(Arc<Mutex<Latest>>);

/// What the latest key was.
#[derive(Default)]
enum Latest {
    #[default]
    Other,
    /// A tab: when it came, and the text before it.
    Tab(Instant, String),
    /// A key that shows the tab to have been pasted, with the text up to it as it was sent.
    Pasted(String),
}

impl PastedTabs {
    /// What belongs before the cursor, if the completion in hand is to take back the last one.
    pub fn restored(&self) -> Option<String> {
        if let Latest::Pasted(text) = &*self.0.lock().ok()? { Some(text.clone()) } else { None }
    }
}

impl ConditionalEventHandler for PastedTabs {
    fn handle(
        &self,
        event: &Event,
        _: RepeatCount,
        _: bool,
        context: &EventContext,
    ) -> Option<Cmd> {
        let mut latest = self.0.lock().ok()?;
        let (earlier, line) = (std::mem::take(&mut *latest), &context.line()[..context.pos()]);
        let key = match *event.get(0)? {
            KeyEvent(KeyCode::Tab, Modifiers::NONE) => '\t',
            KeyEvent(KeyCode::Char(key), Modifiers::NONE) => key,
            _ => return None,
        };
        // A tab that would separate nothing, or is in a command, can only be meant to complete.
        if let Latest::Tab(time, before) = earlier
            && time.elapsed() < BURST
            && !" ;".contains(key)
        {
            if before == line {
                return Some(Cmd::Insert(1, format!("\t{key}")));
            }
            // Only a completion can replace text and leave the cursor after it.
            *latest = Latest::Pasted(format!("{before}\t{key}"));
            return Some(Cmd::Complete);
        }
        if key == '\t' && !line.starts_with(':') {
            *latest = Latest::Tab(Instant::now(), line.into());
        }
        None
    }
}
