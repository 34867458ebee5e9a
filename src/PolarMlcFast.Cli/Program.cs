using PolarMlcFast.Cli;

return Tool.Run(args, Terminal.OfProcess());
