//! The option `--print-sdpa`.

use sharpbound_check::{Failure, claims::Claim, exact::Field, format::Certificate};

/// The program in a verified certificate, as an SDPA sparse file.
pub fn text(bytes: &[u8]) -> Result<String, Failure> {
    let Certificate { field, claim: Claim::Sdp(sdp) } = Certificate::decode(bytes)? else {
        return Err(Failure::Declined("--print-sdpa needs an sdp certificate".into()));
    };
    sdp.program.to_sdpa(&Field::new(&field)?)
}
