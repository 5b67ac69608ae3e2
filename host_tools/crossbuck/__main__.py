from crossbuck.cli.main import main

if __name__ == "__main__":  # a campaign's workers import this file too
    main()
