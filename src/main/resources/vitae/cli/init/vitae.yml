# Give this recipe Vitae in one of three ways:
# - commit its package, such as vitae-0.1.0.zip, in the top folder of this repository;
# - set the Actions secret or variable VITAE_URL to an address of the package, and the variable
#   VITAE_SHA256 to its checksum (`Get-FileHash` in PowerShell, or `sha256sum`);
# - set the variable VITAE_REPOSITORY to the owner/name of a public repository of its source, and
#   VITAE_REF to a tag or commit.
name: Vitae
on: [push, pull_request]
permissions:
  contents: read
jobs:
  products:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          java-version: 17
      - if: vars.VITAE_REPOSITORY != ''
        uses: actions/checkout@v4
        with:
          repository: ${{ vars.VITAE_REPOSITORY }}
          ref: ${{ vars.VITAE_REF }}
          path: .tools/vitae
      - name: Install Vitae
        env:
          VITAE_REPOSITORY: ${{ vars.VITAE_REPOSITORY }}
          VITAE_URL: ${{ secrets.VITAE_URL || vars.VITAE_URL }}
          VITAE_SHA256: ${{ vars.VITAE_SHA256 }}
        run: |
          fail() { echo "::error::$1"; exit 1; }
          if [ -n "$VITAE_REPOSITORY" ]; then
            echo "$PWD/.tools/vitae/bin" >> "$GITHUB_PATH"
            exit 0
          elif [ -n "$VITAE_URL" ]; then
            [ -n "$VITAE_SHA256" ] || fail "Set the Actions variable VITAE_SHA256 to the SHA-256 of the zip at VITAE_URL"
            zip=$RUNNER_TEMP/vitae.zip
            curl --fail --silent --show-error --location --output "$zip" --url "$VITAE_URL" ||
              fail "The zip at VITAE_URL cannot be fetched; check the address"
          else
            set -- vitae*.zip
            [ -f "$1" ] || fail "Commit Vitae's zip in the top folder, or set VITAE_URL and VITAE_SHA256"
            [ $# = 1 ] || fail "There are several zips of Vitae ($*); keep one"
            zip=$1
          fi
          found=$(sha256sum < "$zip" | cut -d ' ' -f 1)
          wanted=$(tr -d '[:space:]' <<< "${VITAE_SHA256,,}")
          [ "${wanted:-$found}" = "$found" ] || fail "The zip's SHA-256 is $found, but VITAE_SHA256 is $wanted"
          unzip -q "$zip" -d "$RUNNER_TEMP/vitae" || fail "$zip is not a zip file; get Vitae's package again"
          set -- "$RUNNER_TEMP"/vitae/*/bin/vitae
          [ -f "$1" ] || fail "The zip holds no bin/vitae; use Vitae's package as it came"
          chmod +x "$1"
          dirname "$1" >> "$GITHUB_PATH"
      - run: vitae fmt --check .
      - run: vitae check . --strict
      - run: vitae test . --strict --junit test-results.xml
      - if: always()
        uses: actions/upload-artifact@v4
        with:
          name: test-results
          path: test-results.xml
