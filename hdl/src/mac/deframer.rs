//! Takes a frame's bytes as they arrive, strips the FCS, and judges the frame (IEEE 802.3, 4.2.4).
//!
//! Five bytes are held back: the four that may be the FCS, and the one that may be the last.

use rust_hdl::prelude::*;

use crate::stream::AxisPush;

#[derive(LogicBlock, Schedule)]
pub(super) struct Deframer {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// High for a clock or more before each frame.
    pub is_idle: Signal<In, Bit>,
    pub has_byte: Signal<In, Bit>,
    pub data: Signal<In, Bits<8>>,
    /// The frame is over. The next four say how it was.
    pub ends: Signal<In, Bit>,
    pub has_phy_error: Signal<In, Bit>,
    pub has_excess_bits: Signal<In, Bit>,
    pub has_good_fcs: Signal<In, Bit>,
    /// It is a runt whatever its length.
    pub is_fragment: Signal<In, Bit>,
    pub m_axis: AxisPush,
    pub received: Signal<Out, Bit>,
    pub phy_error: Signal<Out, Bit>,
    pub too_long: Signal<Out, Bit>,
    pub runt: Signal<Out, Bit>,
    pub alignment_error: Signal<Out, Bit>,
    pub fcs_error: Signal<Out, Bit>,
    last_index: Constant<Bits<14>>,
    count: DFF<Bits<14>>,
    held: [DFF<Bits<8>>; 5],
    holds_five: DFF<Bit>,
    is_long_enough: DFF<Bit>,
    /// The next byte is one too many.
    at_limit: DFF<Bit>,
    /// The frame was too long, and the rest of it is ignored.
    is_cut: DFF<Bit>,
    is_live: Signal<Local, Bit>,
    is_runt: Signal<Local, Bit>,
    is_judged: Signal<Local, Bit>,
    is_sized_right: Signal<Local, Bit>,
    emits: Signal<Local, Bit>,
    emitted_bits: Signal<Local, Bits<8>>,
    tdata: DFF<Bits<8>>,
    tvalid: DFF<Bit>,
    tlast: DFF<Bit>,
    tuser: DFF<Bit>,
    verdict_received: DFF<Bit>,
    verdict_phy: DFF<Bit>,
    verdict_long: DFF<Bit>,
    verdict_runt: DFF<Bit>,
    verdict_alignment: DFF<Bit>,
    verdict_fcs: DFF<Bit>,
}

impl Deframer {
    pub fn new(max_frame: u64) -> Self {
        Self {
            clk: Signal::default(),
            rst: Signal::default(),
            is_idle: Signal::default(),
            has_byte: Signal::default(),
            data: Signal::default(),
            ends: Signal::default(),
            has_phy_error: Signal::default(),
            has_excess_bits: Signal::default(),
            has_good_fcs: Signal::default(),
            is_fragment: Signal::default(),
            m_axis: AxisPush::default(),
            received: Signal::default(),
            phy_error: Signal::default(),
            too_long: Signal::default(),
            runt: Signal::default(),
            alignment_error: Signal::default(),
            fcs_error: Signal::default(),
            last_index: Constant::new((max_frame - 1).into()),
            count: DFF::default(),
            held: Default::default(),
            holds_five: DFF::default(),
            is_long_enough: DFF::default(),
            at_limit: DFF::default(),
            is_cut: DFF::default(),
            is_live: Signal::default(),
            is_runt: Signal::default(),
            is_judged: Signal::default(),
            is_sized_right: Signal::default(),
            emits: Signal::default(),
            emitted_bits: Signal::default(),
            tdata: DFF::default(),
            tvalid: DFF::default(),
            tlast: DFF::default(),
            tuser: DFF::default(),
            verdict_received: DFF::default(),
            verdict_phy: DFF::default(),
            verdict_long: DFF::default(),
            verdict_runt: DFF::default(),
            verdict_alignment: DFF::default(),
            verdict_fcs: DFF::default(),
        }
    }
}

impl Logic for Deframer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, count, holds_five, is_long_enough, at_limit, is_cut);
        dff_setup!(self, clk, tdata, tvalid, tlast, tuser, verdict_received, verdict_phy);
        dff_setup!(self, clk, verdict_long, verdict_runt, verdict_alignment, verdict_fcs);
        for i in 0..5 {
            self.held[i].clock.next = self.clk.val();
            self.held[i].d.next = self.held[i].q.val();
        }
        if self.has_byte.val() {
            self.held[0].d.next = self.data.val();
            for i in 1..5 {
                self.held[i].d.next = self.held[i - 1].q.val();
            }
            self.count.d.next = self.count.q.val() + 1;
            self.holds_five.d.next = self.holds_five.q.val() || self.count.q.val().get_bit(2);
            self.is_long_enough.d.next =
                self.is_long_enough.q.val() || self.count.q.val().get_bits::<6>(0).all();
            // No smaller count has all of the index's ones.
            self.at_limit.d.next =
                (self.count.q.val() & self.last_index.val()) == self.last_index.val();
            self.is_cut.d.next = self.is_cut.q.val() || self.at_limit.q.val();
        }
        if self.is_idle.val() {
            self.count.d.next = 0.into();
            self.holds_five.d.next = false;
            self.is_long_enough.d.next = false;
            self.at_limit.d.next = false;
            self.is_cut.d.next = false;
        }

        self.is_live.next = !self.rst.val() && !self.is_cut.q.val();
        self.is_runt.next = !self.is_long_enough.q.val() || self.is_fragment.val();
        self.is_judged.next = self.is_live.val()
            && (self.ends.val() || (self.has_byte.val() && self.at_limit.q.val()));
        self.is_sized_right.next = self.is_judged.val()
            && !self.has_phy_error.val()
            && self.ends.val()
            && !self.is_runt.val();
        self.verdict_phy.d.next = self.is_judged.val() && self.has_phy_error.val();
        self.verdict_long.d.next =
            self.is_judged.val() && !self.has_phy_error.val() && !self.ends.val();
        self.verdict_runt.d.next =
            self.is_judged.val() && !self.has_phy_error.val() && self.is_runt.val();
        self.verdict_received.d.next = self.is_sized_right.val() && self.has_good_fcs.val();
        self.verdict_alignment.d.next =
            self.is_sized_right.val() && !self.has_good_fcs.val() && self.has_excess_bits.val();
        self.verdict_fcs.d.next =
            self.is_sized_right.val() && !self.has_good_fcs.val() && !self.has_excess_bits.val();

        self.emits.next = self.is_live.val()
            && self.holds_five.q.val()
            && (self.has_byte.val() || self.ends.val());
        self.tvalid.d.next = self.emits.val();
        self.tlast.d.next = self.emits.val() && self.is_judged.val();
        self.tuser.d.next = self.emits.val()
            && self.is_judged.val()
            && !(self.is_sized_right.val() && self.has_good_fcs.val());
        self.emitted_bits.next = 0.into();
        if self.emits.val() {
            self.emitted_bits.next = 0xFF.into();
        }
        self.tdata.d.next = self.held[4].q.val() & self.emitted_bits.val();

        self.m_axis.tdata.next = self.tdata.q.val();
        self.m_axis.tvalid.next = self.tvalid.q.val();
        self.m_axis.tlast.next = self.tlast.q.val();
        self.m_axis.tuser.next = self.tuser.q.val();
        self.received.next = self.verdict_received.q.val();
        self.phy_error.next = self.verdict_phy.q.val();
        self.too_long.next = self.verdict_long.q.val();
        self.runt.next = self.verdict_runt.q.val();
        self.alignment_error.next = self.verdict_alignment.q.val();
        self.fcs_error.next = self.verdict_fcs.q.val();
    }
}
