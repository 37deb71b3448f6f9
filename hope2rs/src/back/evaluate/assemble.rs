//! Gathers the instructions of one block, and hands out its slots and labels.

use super::code::{Block, BlockId, Code, Op, Operand, SiteId, Slot, Target, Wait, slot};
use super::live;
use super::word::Tag;

pub(super) struct Assembler {
    ops: Vec<Op>,
    /// For each instruction.
    sites: Vec<SiteId>,
    /// That of the instructions to come.
    pub site: SiteId,
    labels: Vec<Target>,
    /// The first free slot. Lowering it frees those above.
    pub top: Slot,
    pub block: Block,
}

impl Assembler {
    pub fn new(inputs: usize, site: SiteId) -> Assembler {
        let inputs = inputs as u32;
        let block = Block { inputs, slots: inputs, site, ..Block::default() };
        Assembler {
            ops: Vec::new(),
            sites: Vec::new(),
            site,
            labels: Vec::new(),
            top: inputs,
            block,
        }
    }

    pub fn push(&mut self, op: Op) {
        self.ops.push(op);
        self.sites.push(self.site);
    }

    /// The first of `count` new slots.
    pub fn slots(&mut self, count: usize) -> Slot {
        self.room_for(count);
        self.top += count as u32;
        self.top - count as u32
    }

    fn room_for(&mut self, count: usize) {
        self.block.slots = self.block.slots.max(self.top + count as u32);
    }

    /// Adds an instruction that writes a new slot.
    pub fn compute(&mut self, op: impl FnOnce(Slot) -> Op) -> Operand {
        let to = self.slots(1);
        self.push(op(to));
        slot(to)
    }

    pub fn in_slot(&mut self, from: Operand) -> Slot {
        if from.is(Tag::Slot) { from } else { self.compute(|to| Op::Move { to, from }) }.payload()
    }

    pub fn label(&mut self) -> Target {
        self.labels.push(0);
        self.labels.len() as Target - 1
    }

    pub fn place(&mut self, label: Target) {
        self.labels[label as usize] = self.ops.len() as Target;
    }

    pub fn force(&mut self, to: Slot) {
        self.push(Op::Force(Wait { to, top: self.top }));
    }

    pub fn call(&mut self, to: Slot, block: BlockId, args: Vec<Operand>) {
        self.room_for(args.len());
        self.push(Op::Call { wait: Wait { to, top: self.top }, block, args: args.into() });
    }

    pub fn tail_call(&mut self, block: BlockId, mut args: Vec<Operand>) {
        self.top = self.top.max(args.len() as u32);
        self.room_for(0);
        for index in 0..args.len() {
            let from = args[index];
            if from.is(Tag::Slot) && from.index() < index && args[from.index()] != from {
                args[index] = self.compute(|to| Op::Move { to, from });
            }
        }
        self.push(Op::TailCall { block, args: args.into() });
    }

    pub fn finish(mut self, code: &mut Code, id: BlockId) {
        self.resolve_labels();
        let start = code.ops.len() as Target;
        code.live.extend(live::analyse(&mut self.ops));
        self.ops.iter_mut().flat_map(Op::targets_mut).for_each(|target| *target += start);
        code.ops.extend(self.ops);
        code.sites.extend(self.sites);
        code.blocks[id as usize] = Block { start, ..self.block };
    }

    /// Turns labels into positions, and drops each jump to the next instruction.
    fn resolve_labels(&mut self) {
        let labels = &self.labels;
        let (mut positions, mut kept) = (Vec::with_capacity(self.ops.len()), 0);
        self.ops.retain(|op| {
            positions.push(kept);
            let is_idle =
                matches!(op, Op::Jump(label) if labels[*label as usize] as usize == positions.len());
            self.sites[kept as usize] = self.sites[positions.len() - 1];
            kept += Target::from(!is_idle);
            !is_idle
        });
        self.sites.truncate(self.ops.len());
        for target in self.ops.iter_mut().flat_map(Op::targets_mut) {
            *target = positions[labels[*target as usize] as usize];
        }
    }
}

impl Code {
    /// A block that an assembler is yet to fill.
    pub fn new_block(&mut self) -> BlockId {
        self.blocks.push(Block::default());
        self.blocks.len() as BlockId - 1
    }
}
