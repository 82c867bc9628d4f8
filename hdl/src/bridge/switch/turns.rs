//! A turn that goes round, one place a clock.

use rust_hdl::prelude::*;

#[derive(LogicBlock, Schedule)]
pub(super) struct Turns {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub moves: Signal<In, Bit>,
    /// One-hot.
    pub turn: Signal<Out, Bits<8>>,
    places: Constant<Bits<8>>,
    last: Constant<Bits<8>>,
    holder: DFF<Bits<8>>,
    moved: Signal<Local, Bits<8>>,
    /// None during a reset.
    live_places: Signal<Local, Bits<8>>,
}

impl Turns {
    pub fn new(places: usize) -> Self {
        Self {
            clk: Signal::default(),
            rst: Signal::default(),
            moves: Signal::default(),
            turn: Signal::default(),
            places: Constant::new(((1_u64 << places) - 1).into()),
            last: Constant::new((1_u64 << (places - 1)).into()),
            holder: DFF::default(),
            moved: Signal::default(),
            live_places: Signal::default(),
        }
    }
}

impl Logic for Turns {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, holder);
        self.turn.next = self.holder.q.val();
        self.live_places.next = 0.into();
        if !self.rst.val() {
            self.live_places.next = self.places.val();
        }
        self.moved.next = (self.holder.q.val() << 1) & self.live_places.val();
        if self.moves.val() || self.rst.val() {
            self.holder.d.next = self
                .moved
                .val()
                .replace_bit(0, (self.holder.q.val() & self.last.val()).any() || self.rst.val());
        }
    }
}
