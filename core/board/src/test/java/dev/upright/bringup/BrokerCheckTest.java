package dev.upright.bringup;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class BrokerCheckTest {
  @Test
  void pingsThatWaitForRetransmissionsFailWithTheCure() {
    Finding finding = BrokerCheck.judge("connected", 0.003, 0.211, 0.002, 0.208, 0.004, 0.625);

    assertThat(finding.isGood()).isFalse();
    assertThat(finding.toString()).contains("2.0 to 625.0 ms", "retransmit", "upright tune");
  }

  @Test
  void aLinkThatIsSlowOrStallsForOtherReasonsPasses() {
    assertThat(BrokerCheck.judge("connected", 0.21, 0.22, 0.215, 0.23).isGood()).isTrue();
    assertThat(BrokerCheck.judge("connected", 0.003, 0.11, 0.31, 0.12, 0.33).isGood()).isTrue();
  }
}
