// Tests of silos mostly wait, for probes, outages and reminders, so more of them run at once than there are cores.
[assembly: CollectionBehavior(MaxParallelThreads = 6)]
