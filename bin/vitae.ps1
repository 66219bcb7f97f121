# Runs Vitae from a package, or from a checkout in which `mvn package` has been run.
# For Windows PowerShell 5.1 and PowerShell 7. Keep this file ASCII: 5.1 reads it in the system's code page.

# Under 'Stop', 5.1 would end the run at the first warning on a redirected standard error.
$ErrorActionPreference = 'Continue'
$PSNativeCommandUseErrorActionPreference = $false

$root = Split-Path -Parent $PSScriptRoot
$jar = Join-Path $root 'vitae.jar'
if (Test-Path -LiteralPath (Join-Path $root 'pom.xml')) { $jar = Join-Path $root 'target/vitae.jar' }
if (-not (Test-Path -LiteralPath $jar)) {
  Write-Error 'vitae: error: there is no vitae.jar; unzip the whole package, or run `mvn package`'
  exit 1
}

if ($env:JAVA_HOME) {
  $java = $env:JAVA_HOME.Replace('"', '') + '\bin\java.exe'
} else {
  $java = Get-Command java.exe -CommandType Application -ErrorAction Ignore |
    Select-Object -First 1 -ExpandProperty Path
}
if (-not $java -or -not (Test-Path -LiteralPath $java)) {
  Write-Error 'vitae: error: there is no Java; install version 17 or later, or set JAVA_HOME'
  exit 1
}

$command = ''
if ($args.Count -gt 0) { $command = "$($args[0])" }

$words = @()
foreach ($argument in $args) {
  if ($argument -is [array]) {
    # PowerShell makes a list of x=20,30. It also reads the items as numbers, so 1,050 may become 1,50.
    # The list is one argument if it stands so, as a whole word, in the line that was typed.
    $joined = $argument -join ','
    if ($MyInvocation.Line -cmatch ('\s' + [regex]::Escape($joined) + '($|[\s;|)}])')) {
      $words += $joined
    } elseif (@($argument | Where-Object { $_ -is [ValueType] }).Count -eq 0) {
      foreach ($item in $argument) { $words += "$item" }
    } else {
      Write-Error "vitae: error: PowerShell read an argument as the list $joined; put it in single quotes"
      exit 2
    }
  } elseif ($command -in 'check', 'test', 'fmt' -and "$argument" -match '^[^-=][^=]*$' -and
    "$argument" -match '[*?]' -and (Test-Path -Path "$argument")) {
    $words += @(Resolve-Path -Path "$argument" -Relative)
  } elseif ($null -ne $argument) {
    $words += "$argument"
  }
}

$options = -split '-XX:+IgnoreUnrecognizedVMOptions -XX:+UseSerialGC -XX:+UseTransparentHugePages -XX:-UsePerfData -XX:-DontCompileHugeMethods -Xlog:disable'
if ($command -in 'check', 'fmt', 'table', 'init', 'completion', 'export', 'report') {
  $options += -split '-XX:TieredStopAtLevel=1'
}
if ($command -eq 'run') {
  $options += -split '-XX:Tier3BackEdgeThreshold=8000 -XX:Tier4InvocationThreshold=60000 -XX:Tier4CompileThreshold=100000 -XX:Tier4BackEdgeThreshold=1000000 -XX:InlineSmallCode=700 -XX:+UnlockDiagnosticVMOptions -XX:-C1ProfileInlinedCalls'
}
if ($Host.Name -eq 'ConsoleHost' -and $MyInvocation.PipelineLength -le 1 -and
  -not [Console]::IsInputRedirected -and -not [Console]::IsOutputRedirected) {
  $options += '-Dvitae.terminal=true'
}
if ($env:JAVA_OPTS) { $options += -split $env:JAVA_OPTS }
$options += '-jar', $jar, '--arguments-from-environment'

$pipeEncoding = $global:OutputEncoding
$consoleEncoding = [Console]::OutputEncoding
$status = 1
try {
  # Vitae reads and writes UTF-8, where 5.1 would pipe ASCII. A host without a console refuses the second setting.
  try {
    $global:OutputEncoding = [System.Text.UTF8Encoding]::new($false)
    [Console]::OutputEncoding = $global:OutputEncoding
  } catch {
    $consoleEncoding = $null
  }
  # On a command line, arguments could lose quotes and letters: see vitae.cli.WindowsArguments.
  $env:VITAE_ARGUMENTS = (@('') + $words) -join [char]31
  if ($MyInvocation.ExpectingInput) {
    $input | & $java @options
  } else {
    & $java @options
  }
  $status = $LASTEXITCODE
} finally {
  $env:VITAE_ARGUMENTS = $null
  $global:OutputEncoding = $pipeEncoding
  if ($consoleEncoding) { [Console]::OutputEncoding = $consoleEncoding }
}
exit $status
