name: Installers

on:
  push:
    branches: [main]
    tags: ['v*']
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        # An app gets its Node and its native modules from the system that builds it, so Intel Macs need a run too.
        os: [ubuntu-24.04, macos-15, macos-15-intel, windows-2025]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 24
          cache: npm
      - run: npm ci
      # A deb must name a home page.
      - run: npm run dist -- "-c.extraMetadata.homepage=$GITHUB_SERVER_URL/$GITHUB_REPOSITORY"

      - name: Install the deb, and try it
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install --yes xvfb desktop-file-utils libfuse2t64
          sudo apt-get install --yes ./dist/*.deb
          xvfb-run --auto-servernum npm run smoke -- /opt/Fiveleaf/fiveleaf-desktop --installed
          sudo apt-get remove --yes fiveleaf

      - name: Try the AppImage
        if: runner.os == 'Linux'
        run: |
          image=$(realpath dist/*.AppImage)
          (cd "$RUNNER_TEMP" && "$image" --appimage-extract > /dev/null)
          xvfb-run --auto-servernum npm run smoke -- "$RUNNER_TEMP/squashfs-root/fiveleaf-desktop" --launcher "$image"

      - name: Install from the dmg, and try it
        if: runner.os == 'macOS'
        run: |
          hdiutil attach dist/*.dmg -nobrowse -mountpoint "$RUNNER_TEMP/dmg"
          ditto "$RUNNER_TEMP/dmg/Fiveleaf.app" /Applications/Fiveleaf.app
          hdiutil detach "$RUNNER_TEMP/dmg"
          codesign --verify --deep --strict /Applications/Fiveleaf.app
          /System/Library/Frameworks/CoreServices.framework/Frameworks/LaunchServices.framework/Support/lsregister -f /Applications/Fiveleaf.app
          # Otherwise the link could go to the copy that was packed.
          rm -r dist/mac*/
          npm run smoke -- /Applications/Fiveleaf.app/Contents/MacOS/Fiveleaf --installed

      - name: Run the Windows installer, and try it
        if: runner.os == 'Windows'
        shell: pwsh
        run: |
          Start-Process (Get-Item dist/*.exe).FullName -ArgumentList /S -Wait
          node scripts/package/smoke.ts "$env:LOCALAPPDATA/Programs/fiveleaf/Fiveleaf.exe" --installed

      - uses: actions/upload-artifact@v4
        with:
          name: fiveleaf-${{ matrix.os }}
          if-no-files-found: error
          path: |
            dist/*.AppImage
            dist/*.deb
            dist/*.dmg
            dist/*.exe
