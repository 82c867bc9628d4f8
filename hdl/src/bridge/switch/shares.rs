//! Shares one class of one output among its inputs, by bytes.
//!
//! The inputs take turns, a frame each, while they have credit. Credit is in quanta of at least a longest
//! frame. When no waiting input has any, all get one more, up to two. So an input keeps its share while
//! its queue is empty for a moment, as one is that has room for a single frame.

use rust_hdl::prelude::*;

use super::turns::Turns;

#[derive(LogicBlock, Schedule)]
pub(super) struct Shares {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// These have a bit for each input.
    pub waiting: Signal<In, Bits<8>>,
    pub spend_quantum: Signal<In, Bits<8>>,
    /// The one that may send next, if any. It may have no frame.
    pub chosen: Signal<Out, Bits<8>>,
    /// `chosen` starts its frame.
    pub serves: Signal<In, Bit>,
    inputs: Constant<Bits<8>>,
    turns: Turns,
    have_spent_one: DFF<Bits<8>>,
    have_spent_both: DFF<Bits<8>>,
    refills: DFF<Bit>,
    has_had_turn: DFF<Bit>,
    candidates: Signal<Local, Bits<8>>,
    moves: Signal<Local, Bit>,
    /// None during a reset.
    live_inputs: Signal<Local, Bits<8>>,
}

impl Shares {
    pub fn new(inputs: usize) -> Self {
        Self {
            inputs: Constant::new(((1_u64 << inputs) - 1).into()),
            turns: Turns::new(inputs),
            clk: Signal::default(),
            rst: Signal::default(),
            waiting: Signal::default(),
            spend_quantum: Signal::default(),
            chosen: Signal::default(),
            serves: Signal::default(),
            have_spent_one: DFF::default(),
            have_spent_both: DFF::default(),
            refills: DFF::default(),
            has_had_turn: DFF::default(),
            candidates: Signal::default(),
            moves: Signal::default(),
            live_inputs: Signal::default(),
        }
    }
}

impl Logic for Shares {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, have_spent_one, have_spent_both, refills, has_had_turn);
        self.candidates.next = self.waiting.val() & !self.have_spent_both.q.val();
        self.chosen.next = self.turns.turn.val() & !self.have_spent_both.q.val();
        self.moves.next = (self.candidates.val() & !self.turns.turn.val()).any()
            && (self.has_had_turn.q.val()
                || !(self.candidates.val() & self.turns.turn.val()).any());
        self.turns.clk.next = self.clk.val();
        self.turns.rst.next = self.rst.val();
        self.turns.moves.next = self.moves.val();
        self.has_had_turn.d.next = (self.has_had_turn.q.val() || self.serves.val())
            && !self.moves.val()
            && !self.rst.val();

        self.refills.d.next = self.waiting.val().any()
            && !(self.candidates.val().any() || self.refills.q.val() || self.rst.val());
        self.live_inputs.next = 0.into();
        if !self.rst.val() {
            self.live_inputs.next = self.inputs.val();
        }
        if self.refills.q.val() {
            self.have_spent_one.d.next =
                (self.have_spent_both.q.val() | self.spend_quantum.val()) & self.live_inputs.val();
            self.have_spent_both.d.next =
                self.have_spent_both.q.val() & self.spend_quantum.val() & self.live_inputs.val();
        } else {
            self.have_spent_one.d.next =
                (self.have_spent_one.q.val() | self.spend_quantum.val()) & self.live_inputs.val();
            self.have_spent_both.d.next = (self.have_spent_both.q.val()
                | (self.have_spent_one.q.val() & self.spend_quantum.val()))
                & self.live_inputs.val();
        }
    }
}
