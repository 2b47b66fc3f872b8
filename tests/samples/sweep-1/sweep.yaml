# The plan of a Skopos sweep. `skopos sweep FOLDER` resumes it.
version: 1
working_folder: /home/user
design:
  factors:
    - key: scenario
      values: [dice.yaml]
    - key: replay
      values: [""]
    - key: dice.fate
      values: [fine, throw]
  sets: []
  plugins: []
seeds: "1"
manner:
  threads: 1
  keep: scores
  profile: false
  report: true
program_hash: 89f858f7
setting_hashes: 5a64171e046ea1bf
