; electron-builder's NSIS target does not register link schemes.

!macro customInstall
  WriteRegStr SHELL_CONTEXT "Software\Classes\fiveleaf" "" "URL:Fiveleaf link"
  WriteRegStr SHELL_CONTEXT "Software\Classes\fiveleaf" "URL Protocol" ""
  WriteRegStr SHELL_CONTEXT "Software\Classes\fiveleaf\DefaultIcon" "" '"$INSTDIR\${APP_EXECUTABLE_FILENAME}",0'
  ; Windows pastes the link in as it is. After "--" nothing is a switch, even if the link closes the quotes.
  WriteRegStr SHELL_CONTEXT "Software\Classes\fiveleaf\shell\open\command" "" '"$INSTDIR\${APP_EXECUTABLE_FILENAME}" -- "%1"'
!macroend

!macro customUnInstall
  DeleteRegKey SHELL_CONTEXT "Software\Classes\fiveleaf"
!macroend
