from crossbuck.cli.main import main

main()
