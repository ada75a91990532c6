name: Roadproof
description: Judges a road-traffic server, client or document, and puts the summary on the run's page.

inputs:
  arguments:
    description: What follows `roadproof`, such as `check utmc --target utmc.toml`. Quotes work, and nothing is expanded.
    required: true
  report-dir:
    description: Where the reports go.
    default: reports/latest
  artifact:
    description: The name under which the reports are uploaded. Empty for no upload.
    default: roadproof-report
  python-version:
    description: 3.11 or later.
    default: "3.12"

outputs:
  exit-status:
    description: 0 conforms or passes the gate, 1 does not, 2 wrong usage, 3 inconclusive.
    value: ${{ steps.judge.outputs.exit-status }}

runs:
  using: composite
  steps:
    - id: python
      uses: actions/setup-python@v5
      with:
        python-version: ${{ inputs.python-version }}
        update-environment: false

    - id: install
      shell: bash
      env:
        PYTHON: ${{ steps.python.outputs.python-path }}
      run: |
        home="$RUNNER_TEMP/roadproof"
        "$PYTHON" -m venv "$home"
        python="$home/bin/python"
        [ -e "$python" ] || python="$home/Scripts/python.exe"
        "$python" -m pip install --quiet --constraint "$GITHUB_ACTION_PATH/constraints.txt" "$GITHUB_ACTION_PATH"
        echo "python=$python" >> "$GITHUB_OUTPUT"

    - id: judge
      shell: bash
      env:
        ROADPROOF_PYTHON: ${{ steps.install.outputs.python }}
        ARGUMENTS: ${{ inputs.arguments }}
        REPORT_DIR: ${{ inputs.report-dir }}
      run: |
        rm -f -- "$REPORT_DIR/summary.md"
        status=0
        "$ROADPROOF_PYTHON" -P -c '
        import os, shlex, sys
        from roadproof.cli.main import main
        command, *rest = shlex.split(os.environ["ARGUMENTS"])
        sys.argv[1:] = [command, "--report-dir", os.environ["REPORT_DIR"], *rest]
        main()' || status=$?
        if [ -f "$REPORT_DIR/summary.md" ]; then
          cat -- "$REPORT_DIR/summary.md" >> "$GITHUB_STEP_SUMMARY"
        else
          echo "Roadproof wrote no report, and exited with status $status. Its log says why." >> "$GITHUB_STEP_SUMMARY"
        fi
        echo "exit-status=$status" >> "$GITHUB_OUTPUT"
        exit "$status"

    - if: ${{ always() && inputs.artifact != '' }}
      uses: actions/upload-artifact@v4
      with:
        name: ${{ inputs.artifact }}
        path: ${{ inputs.report-dir }}
        if-no-files-found: ignore
