- name: Test the charts
  if: ${{ !cancelled() }}
  working-directory: WHIP_FOLDER
  run: whip test WHIP_PROOF_FLAGS
- name: Verify the charts
  if: ${{ !cancelled() }}
  working-directory: WHIP_FOLDER
  run: whip verify WHIP_PROOF_FLAGS
