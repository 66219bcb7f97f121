# Set the Actions variable VITAE_REPOSITORY to the owner/name of the repository that holds Vitae,
# and VITAE_REF to the tag or commit that your products are checked with.
name: Vitae
on: [push, pull_request]
permissions:
  contents: read
jobs:
  products:
    runs-on: ubuntu-latest
    steps:
      - if: vars.VITAE_REPOSITORY == ''
        run: echo "::error::Set the Actions variable VITAE_REPOSITORY" && exit 1
      - uses: actions/checkout@v4
      - uses: actions/checkout@v4
        with:
          repository: ${{ vars.VITAE_REPOSITORY }}
          ref: ${{ vars.VITAE_REF }}
          path: .tools/vitae
      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          java-version: 17
      - run: echo "$PWD/.tools/vitae/bin" >> "$GITHUB_PATH"
      - run: vitae fmt --check .
      - run: vitae check . --strict
      - run: vitae test . --strict --junit test-results.xml
      - if: always()
        uses: actions/upload-artifact@v4
        with:
          name: test-results
          path: test-results.xml
