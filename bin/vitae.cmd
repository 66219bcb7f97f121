@echo off
rem Runs Vitae from a package, or from a checkout in which `mvn package` has been run.

rem PowerShell and other programs start this file by `cmd /c`, which drops a ^ outside double quotes.
rem Vitae compares that line with its arguments. Delayed expansion then goes off, or `!=` would lose its `!`.
setlocal EnableDelayedExpansion
set "VITAE_CMD_LINE=!CMDCMDLINE!"
setlocal DisableDelayedExpansion

set "jar=%~dp0..\vitae.jar"
if exist "%~dp0..\pom.xml" set "jar=%~dp0..\target\vitae.jar"
if not exist "%jar%" (
  echo vitae: error: there is no vitae.jar; unzip the whole package, or run `mvn package` 1>&2
  exit /b 1
)

set "java="
for %%j in (java.exe) do set "java=%%~$PATH:j"
if defined JAVA_HOME set "java=%JAVA_HOME:"=%\bin\java.exe"
if not exist "%java%" (
  echo vitae: error: there is no Java; install version 17 or later, or set JAVA_HOME 1>&2
  exit /b 1
)

set "options=-XX:+IgnoreUnrecognizedVMOptions -XX:+UseSerialGC -XX:+UseTransparentHugePages -XX:-UsePerfData -XX:-DontCompileHugeMethods -Xlog:disable"
for %%c in (check fmt table init completion export report) do if "%~1"=="%%c" set "options=%options% -XX:TieredStopAtLevel=1"
if "%~1"=="run" set "options=%options% -XX:Tier3BackEdgeThreshold=8000 -XX:Tier4InvocationThreshold=60000 -XX:Tier4CompileThreshold=100000 -XX:Tier4BackEdgeThreshold=1000000 -XX:InlineSmallCode=700 -XX:+UnlockDiagnosticVMOptions -XX:-C1ProfileInlinedCalls"

rem timeout.exe fails unless its input is a console.
set "terminal="
"%SystemRoot%\System32\timeout.exe" /t 0 >nul 2>&1 && set "terminal=-Dvitae.terminal=true"

rem Vitae writes UTF-8. chcp would swallow piped input, so it is given none.
for /f "tokens=2 delims=:." %%p in ('chcp ^<nul') do set "page=%%p"
chcp 65001 <nul >nul
"%java%" %options% %terminal% %JAVA_OPTS% -jar "%jar%" %*
set "status=%ERRORLEVEL%"
if defined page chcp %page% <nul >nul
exit /b %status%
